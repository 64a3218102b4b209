import { typeAliases, typeCode, typeInfo } from '../../model/catalogue.js';
import { suggestType } from '../../model/types/suggest.js';
import type { Kind } from '../../model/entity.js';
import type { Findings } from '../rule.js';
import type { Scope } from '../scope.js';

/**
 * A type in a rules file that matches nothing would silently disable its check. Only a near miss is
 * reported, because the name may be another container's template, or a code that we do not know.
 */
export function* misspeltType(scope: Scope, kind: Kind, name: string): Findings {
  if (typeInfo({ kind, type: typeCode(kind, name) }) ?? scope.get('template', name)) return;
  if (scope.all(kind).some(({ type }) => type === name)) return;
  const hint = suggestType(kind, name);
  if (!hint) return;
  const message = `has a rules file that names the unknown type "${name}"`;
  // A short code that differs by more than its case may be a real one.
  const isUnsure = name.length <= 5 && !typeAliases(kind).includes(name.toLowerCase());
  yield { message, hint, ...(isUnsure && { isWarning: true }) };
}
