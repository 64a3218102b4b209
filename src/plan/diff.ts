/** The one differ: plans, version checks, imports and `diff` all compare through it. */
import { typeInfo } from '../model/catalogue.js';
import { keyOf, type Entities, type Entity, type Key, type Kind } from '../model/entity.js';
import { KIND_NAMES } from '../model/kinds.js';
import { isImplied, type Leaf, type Value } from './leaf.js';
import { leavesOf } from './leaves.js';

export interface FieldChange {
  path: string[];
  /** Text, or a list's items. Absent when the field is added. */
  before?: Value;
  /** Absent when the field is removed. */
  after?: Value;
  /** Parameter types, for values that are not plain text. */
  beforeType?: string;
  afterType?: string;
  /** It holds a secret, so its values are placeholders. */
  sensitive?: true;
}

/** What a reader sees of one entity's change. Plain data. */
export interface Change {
  action: 'create' | 'update' | 'delete';
  kind: Kind;
  name: string;
  /** Its type as the GTM UI names it, or its custom template. */
  type?: string;
  renamedFrom?: string;
  /** It is paused afterwards, so the change does nothing on the site yet. */
  paused?: true;
  /** Every field of a new entity, and none of a deleted one. */
  fields: FieldChange[];
}

export const SIGNS = { create: '+', update: '~', delete: '-' } as const;

/** A change with the entities on its two sides. */
export interface Difference {
  key: Key;
  before?: Entity;
  after?: Entity;
  fields: FieldChange[];
}

/** Values that GTM has been seen to add to what it was sent. See `serverDefault`. */
export type ServerDefaults = ReadonlySet<string>;

export function serverDefault(entity: Entity, path: readonly string[], value: Value): string {
  return JSON.stringify([entity.kind, entity.type ?? entity.template, path.join('.'), value]);
}

function isSame(before: Leaf, after: Leaf): boolean {
  const [a, b] = [before.value, after.value];
  if (typeof a === 'string' || typeof b === 'string') return a === b && before.type === after.type;
  const comparable = (items: string[], others: string[]) => {
    if (after.order !== 'rows') return after.order === 'any' ? items.toSorted() : items;
    const common = new Set(others);
    return items.filter((item) => common.has(item));
  };
  return JSON.stringify(comparable(a, b)) === JSON.stringify(comparable(b, a));
}

function fieldChange(path: string[], before?: Leaf, after?: Leaf): FieldChange {
  return {
    path,
    ...(before && { before: before.value }),
    ...(after && { after: after.value }),
    ...(before?.type && before.type !== 'template' && { beforeType: before.type }),
    ...(after?.type && after.type !== 'template' && { afterType: after.type }),
  };
}

/** A gallery version pins the code, so a vendored copy is compared only when the version changes. */
function withoutPinnedCode(before: Entity, after: Entity): [Entity, Entity] {
  const [from, to] = [before.gallery, after.gallery];
  if (!from || !to || to.isModified) return [before, after];
  const isPinned = !from.isModified && from.version === to.version;
  if (!isPinned && before.templateData && after.templateData) return [before, after];
  return [
    { ...before, templateData: undefined },
    { ...after, templateData: undefined },
  ];
}

export function diffFields(
  before: Entity | undefined,
  after: Entity,
  defaults?: ServerDefaults,
): FieldChange[] {
  if (before === after) return [];
  const [left, right] = before ? withoutPinnedCode(before, after) : [undefined, after];
  const oldLeaves = left ? leavesOf(left) : new Map<string, Leaf>();
  const newLeaves = leavesOf(right);
  const changes: FieldChange[] = [];
  for (const [id, leaf] of newLeaves) {
    const old = oldLeaves.get(id);
    if (old ? !isSame(old, leaf) : !isImplied(leaf))
      changes.push(fieldChange(leaf.path, old, leaf));
  }
  for (const [id, leaf] of oldLeaves) {
    if (newLeaves.has(id) || isImplied(leaf)) continue;
    if (!defaults?.has(serverDefault(after, leaf.path, leaf.value)))
      changes.push(fieldChange(leaf.path, leaf));
  }
  return changes;
}

/** `before` holds a renamed entity under its new key, with its old name. */
export function isRename({ before, after }: Pick<Difference, 'before' | 'after'>): boolean {
  return before !== undefined && after !== undefined && keyOf(before) !== keyOf(after);
}

/** Sorted by kind and name. */
export function compare(
  before: Entities,
  after: Entities,
  defaults?: ServerDefaults,
): Difference[] {
  const differences: Difference[] = [];
  for (const [key, entity] of after) {
    const old = before.get(key);
    const difference = {
      key,
      before: old,
      after: entity,
      fields: diffFields(old, entity, defaults),
    };
    if (!old || difference.fields.length > 0 || isRename(difference)) differences.push(difference);
  }
  for (const [key, entity] of before)
    if (!after.has(key)) differences.push({ key, before: entity, fields: [] });
  const rank = (difference: Difference) => KIND_NAMES.indexOf(subject(difference).kind);
  return differences.sort((a, b) => rank(a) - rank(b) || (a.key < b.key ? -1 : 1));
}

/** The entity as it will be or, when it is deleted, as it was. */
export function subject({ before, after }: Pick<Difference, 'before' | 'after'>): Entity {
  return (after ?? before) as Entity;
}

export function toChange(difference: Difference): Change {
  const { before, after, fields } = difference;
  const entity = subject(difference);
  const isNamedByType = entity.kind === 'builtInVariable' || entity.kind === 'gtagConfig';
  const type = entity.template ?? typeInfo(entity)?.title ?? entity.type;
  return {
    action: !before ? 'create' : after ? 'update' : 'delete',
    kind: entity.kind,
    name: entity.name,
    ...(type !== undefined && !isNamedByType && { type }),
    ...(after?.paused && { paused: true }),
    ...(isRename(difference) && { renamedFrom: before?.name }),
    fields,
  };
}
