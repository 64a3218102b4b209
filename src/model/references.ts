import { EVENT_VARIABLE } from './built-ins.js';
import {
  keyOf,
  ofKind,
  type Entities,
  type Entity,
  type Key,
  type Kind,
  type Path,
} from './entity.js';
import { CODE_PARAMETERS } from './parameter.js';
import { walkEntity } from './walk.js';

export interface Reference {
  /** `variable` covers built-in variables too: only the container can tell which it is. */
  kind: Kind;
  name: string;
  path: Path;
  /** GTM lets its target be missing, and be deleted. */
  weak?: boolean;
  /** A client's name in a condition: plain text to GTM, but the trigger needs that client. */
  textual?: boolean;
}

/** Matches `{{name}}`. Global: use it with `matchAll` or `replace`. */
export const VARIABLE_REFERENCE = /\{\{([^{}\r\n]+)\}\}/g;

/** The characters that GTM refuses in a name. */
export const FORBIDDEN_IN_NAME = /[:{};"<\\]/;

function variablesIn(text: string, path: Path): string[] {
  if (!text.includes('{{')) return [];
  const names = text.match(VARIABLE_REFERENCE)?.map((whole) => whole.slice(2, -2)) ?? [];
  // In a script, double braces around what cannot be a name are the script's own.
  const isCode = CODE_PARAMETERS.includes(String(path[1]));
  return names.filter((name) => name !== EVENT_VARIABLE && !(isCode && /[:;]/.test(name)));
}

const known = new WeakMap<Entity, Reference[]>();

export function referencesOf(entity: Entity): readonly Reference[] {
  const cached = known.get(entity);
  if (cached) return cached;
  const found: Reference[] = [];
  walkEntity(entity, {
    text(value, path) {
      for (const name of variablesIn(value, path)) found.push({ kind: 'variable', name, path });
      return value;
    },
    reference(kind, name, path, weak) {
      found.push({ kind, name, path, weak });
      return name;
    },
  });
  entity.filter?.forEach(({ type, arg0, arg1 }, index) => {
    if (type === 'equals' && arg0 === '{{Client Name}}') {
      found.push({ kind: 'client', name: arg1, path: ['filter', index], textual: true });
    }
  });
  known.set(entity, found);
  return found;
}

type Resolver = (reference: Pick<Reference, 'kind' | 'name'>) => Key | undefined;

/** Finds the entity that a reference points at in this container. */
export function resolverOf(entities: Entities): Resolver {
  const builtIns = new Map(
    ofKind(entities, 'builtInVariable').map((one) => [one.name, keyOf(one)]),
  );
  return ({ kind, name }) => {
    const key: Key = `${kind}:${name}`;
    if (entities.has(key)) return key;
    return kind === 'variable' ? builtIns.get(name) : undefined;
  };
}

/** The given entities and all that they need, directly or through others. */
export function withDependencies(
  roots: Iterable<Key>,
  entities: Entities,
  follow: (key: Key) => boolean = () => true,
): Set<Key> {
  const resolve = resolverOf(entities);
  const reached = new Set(roots);
  for (const key of reached) {
    const entity = entities.get(key);
    for (const reference of entity ? referencesOf(entity) : []) {
      const needed = reference.weak ? undefined : resolve(reference);
      if (needed && follow(needed)) reached.add(needed);
    }
  }
  return reached;
}
