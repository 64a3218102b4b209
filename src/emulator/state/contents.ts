/**
 * Contents are the entities of one version or workspace. A workspace's contents have an index, so
 * that checking one change never scans the rest.
 *
 * Invariant: the index lists exactly the entities in the contents, also after a failed transaction.
 */
import { isDeepStrictEqual } from 'node:util';
import { byKind, idOf, kinds, type Entity, type Kind } from './entity.js';
import { referencesOf } from './references.js';
import { templateOf, templateType } from '../templates/template.js';

export type Contents = Record<Kind, Map<string, Entity>>;

export interface Change {
  kind: Kind;
  /** For a deletion, the entity as it was. */
  entity: Entity;
  status: 'added' | 'updated' | 'deleted';
}

export const emptyContents = (): Contents => byKind(() => new Map<string, Entity>());

export function changesBetween(base: Contents, current: Contents): Change[] {
  const changes: Change[] = [];
  for (const kind of kinds) {
    for (const [id, entity] of current[kind]) {
      const old = base[kind].get(id);
      if (old !== entity) changes.push({ kind, entity, status: old ? 'updated' : 'added' });
    }
    for (const [id, entity] of base[kind]) {
      if (!current[kind].has(id)) changes.push({ kind, entity, status: 'deleted' });
    }
  }
  return changes;
}

export function sameEntity(a: Entity | undefined, b: Entity | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  return isDeepStrictEqual({ ...a, fingerprint: '' }, { ...b, fingerprint: '' });
}

/** A built-in variable shares its namespace with the user's variables. */
const nameKey = (kind: Kind, name: string) =>
  `name ${kind === 'builtInVariable' ? 'variable' : kind} ${name.toLowerCase()}`;

type IndexName = 'type' | 'uses' | 'provides' | 'code';

function keysOf(kind: Kind, entity: Entity): string[] {
  const keys = referencesOf(entity).map(({ to, target }) => `uses ${to} ${target}`);
  if (entity.name) keys.push(nameKey(kind, entity.name));
  if (entity.type) keys.push(`type ${entity.type}`);
  if (kind === 'customTemplate') {
    keys.push(`provides ${templateType(entity)}`, `code ${templateOf(entity).signature}`);
  }
  return keys;
}

export class IndexedContents {
  readonly contents: Contents;
  private builtIndex?: Map<string, Map<Entity, Kind>>;
  private undo?: (() => void)[];

  constructor(base: Contents) {
    this.contents = byKind((kind) => new Map(base[kind]));
  }

  get(kind: Kind, id: string): Entity | undefined {
    return this.contents[kind].get(id);
  }

  /** The entities with this value in that index, each with its kind. */
  find(indexName: IndexName, value: string): ReadonlyMap<Entity, Kind> {
    return this.index().get(`${indexName} ${value}`) ?? new Map();
  }

  named(kind: Kind, name: string, ignoreCase = false): Entity[] {
    const candidates = [...(this.index().get(nameKey(kind, name))?.keys() ?? [])];
    return ignoreCase ? candidates : candidates.filter((entity) => entity.name === name);
  }

  put(kind: Kind, entity: Entity): void {
    this.set(kind, idOf(kind, entity), entity);
  }

  /** Stores an entity, or, given undefined, deletes the one with this id. */
  set(kind: Kind, id: string, entity: Entity | undefined): void {
    const old = this.get(kind, id);
    this.undo?.push(() => this.set(kind, id, old));
    if (old && this.builtIndex) {
      for (const key of keysOf(kind, old)) this.builtIndex.get(key)?.delete(old);
    }
    if (entity) {
      this.contents[kind].set(id, entity);
      this.addToIndex(kind, entity);
    } else {
      this.contents[kind].delete(id);
    }
  }

  /** Runs the work, and undoes all of it if it throws. */
  transaction<T>(work: () => T): T {
    const undo: (() => void)[] = (this.undo = []);
    try {
      return work();
    } catch (error) {
      this.undo = undefined;
      for (const step of undo.reverse()) step();
      throw error;
    } finally {
      this.undo = undefined;
    }
  }

  private index(): Map<string, Map<Entity, Kind>> {
    if (!this.builtIndex) {
      this.builtIndex = new Map();
      for (const kind of kinds) {
        for (const entity of this.contents[kind].values()) this.addToIndex(kind, entity);
      }
    }
    return this.builtIndex;
  }

  private addToIndex(kind: Kind, entity: Entity): void {
    if (!this.builtIndex) return;
    for (const key of keysOf(kind, entity)) {
      const entities = this.builtIndex.get(key) ?? new Map<Entity, Kind>();
      this.builtIndex.set(key, entities.set(entity, kind));
    }
  }
}
