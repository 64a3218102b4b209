import { typeAliases, typeCode, typeInfo } from '../../model/catalogue.js';
import type { Kind } from '../../model/entity.js';
import { didYouMean } from '../../model/text.js';
import type { Findings } from '../rule.js';
import type { Scope } from '../scope.js';

/**
 * A type in a rules file that matches nothing would silently disable its check. Only a near miss is
 * reported, because the name may be another container's template, or a code that we do not know.
 */
export function* misspeltType(scope: Scope, kind: Kind, name: string): Findings {
  if (typeInfo({ kind, type: typeCode(kind, name) }) ?? scope.get('template', name)) return;
  if (scope.all(kind).some(({ type }) => type === name)) return;
  // Short codes are all near each other.
  const near = typeAliases(kind).filter((alias) => name.length > 5 || alias === name.toLowerCase());
  const hint = didYouMean(name, near);
  if (hint) yield { message: `has a rules file that names the unknown type "${name}"`, hint };
}
