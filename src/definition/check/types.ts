/** Checks an entity's type and parameters against the catalogue, for what GTM would reject. */
import { typeInfo } from '../../model/catalogue.js';
import { suggestType } from '../../model/types/suggest.js';
import { keyOf, type Entity } from '../../model/entity.js';
import { isCertainlyMisplaced, misplacedProblem } from '../../model/types/containers.js';
import { settingProblems } from '../../model/types/setting-problems.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';

/** An unknown code passes, unless it is clearly a misspelt name. The API knows every trigger type. */
function typeHint({ kind, type = '' }: Entity): string | undefined {
  if (kind === 'trigger')
    return suggestType(kind, type) ?? 'Use a type such as customEvent, pageview or click.';
  return type.includes('_') ? undefined : suggestType(kind, type);
}

export function* checkType(entity: Entity, container: Container): Problems {
  const hint = entity.type !== undefined && !typeInfo(entity) && typeHint(entity);
  if (hint) yield { message: `has the unknown type "${entity.type}"`, hint, path: ['type'] };
  if (isCertainlyMisplaced(entity, container))
    yield misplacedProblem(entity, container.usageContext);
}

export function* checkParameters(entity: Entity, { entities, declarations }: Container): Problems {
  for (const { fault, ...problem } of settingProblems(entity, entities)) {
    if (fault !== 'refused') continue;
    // The value that is sent for these is the one that GTM already has.
    const kept = declarations?.get(keyOf(entity))?.ignoreChanges ?? [];
    if (!kept.some((path) => `${problem.path.join('.')}.`.startsWith(`${path}.`))) yield problem;
  }
}
