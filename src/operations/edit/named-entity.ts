import type { Kind } from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import { requireKey } from '../../model/require-key.js';
import type { Target } from '../../model/target.js';

type Named = { kind: Kind; name: string };

/** What `find` makes of the `KIND:NAME` of a command line. Throws when that is nothing. */
export function findNamed<T>(
  text: string,
  targets: readonly Target[],
  find: (entity: Named) => T[],
): Named & { found: T[] } {
  const entity = parseKey(text);
  const found = entity ? find(entity) : [];
  if (entity && found.length > 0) return { ...entity, found };
  const keys = new Set(targets.flatMap(({ entities }) => [...entities.keys()]));
  return { ...parseKey(requireKey(text, keys, 'the definitions')), found };
}
