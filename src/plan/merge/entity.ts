/** The three-way merge of one entity that git and the source both have. */
import type { Entity } from '../../model/entity.js';
import { secretNamesIn } from '../../model/secrets.js';
import { diffFields, type ServerDefaults } from '../diff.js';
import { keepIgnored } from '../ignore-changes.js';
import type { Leaf } from '../leaf.js';
import { convertLike, convertPath } from '../legacy-forms.js';
import { Fields, type Field } from './fields.js';
import { isReferenceOrEmpty, type SecretValues } from './secrets.js';

export interface FieldConflict {
  /** `secret`: GTM's side cannot be written, because it is a secret's value. */
  reason: 'changed' | 'secret';
  field: string;
  /** Absent for a secret, and for what is too long to show. */
  values?: { ours: string; theirs: string };
}

export interface EntityMerge {
  /** Absent when there is no synced version, or the entity was added on both sides. */
  base?: Entity;
  ours: Entity;
  theirs: Entity;
  ignoreChanges: readonly string[];
  /** The dotted paths that version notes say hold secrets. */
  sensitive: readonly string[];
  secrets: SecretValues;
  defaults?: ServerDefaults;
  keepTheirs: boolean;
}

const LONGEST_SHOWN = 80;
const textOf = (leaves: Leaf[]) => leaves.flatMap(({ value }) => value).join(', ');

/** Whether a secret stands in `before` more often than in `after`. */
function losesSecret(before: string, after: string): boolean {
  const [old, now] = [secretNamesIn(before), secretNamesIn(after)];
  const count = (names: string[], name: string) => names.filter((one) => one === name).length;
  return old.some((name) => count(now, name) < count(old, name));
}

/** Whether the values hold a secret that is not a placeholder by now. */
export function exposesSecret(leaves: Leaf[], sensitive: readonly string[], secrets: SecretValues) {
  return leaves.some(
    (leaf) =>
      secrets.isIn([...leaf.path, leaf.value].flat().join('\n')) ||
      (sensitive.includes(leaf.path.join('.')) &&
        secretNamesIn(textOf([leaf])).length === 0 &&
        !isReferenceOrEmpty(textOf([leaf]))),
  );
}

export function mergeEntity(given: EntityMerge) {
  const { secrets, sensitive } = given;
  const converted = convertLike(given.ours, given.base ?? given.theirs);
  const ignored = given.ignoreChanges.flatMap((path) => [path, convertPath(path)]);
  const ours = secrets.hidden(converted);
  const prepare = (entity: Entity) => keepIgnored(secrets.hidden(entity, ours), ours, ignored);
  const [base, theirs] = [given.base && prepare(given.base), prepare(given.theirs)];

  const fields = new Fields(base ? [base, ours, theirs] : [ours, theirs], given.defaults);
  const [theirChanges, ourChanges] = [theirs, ours].map((one) => base && fields.changed(base, one));
  const incoming = [...fields.changed(theirs, ours)].filter(
    ([id]) => theirChanges?.has(id) ?? true,
  );

  // A secret that is gone from its place may be in another, with a new value.
  const mayHaveMoved =
    losesSecret(JSON.stringify(ours), JSON.stringify(theirs)) &&
    incoming.some(
      ([, field]) => field[0] === 'parameter' && fields.leaves(theirs, field).length > 0,
    );

  const conflicts: FieldConflict[] = [];
  const taken: Field[] = [];
  for (const [id, path] of incoming) {
    const [mine, other] = [fields.leaves(ours, path), fields.leaves(theirs, path)];
    const field = path.join('.');
    const lostSecret =
      losesSecret(textOf(mine), textOf(other)) &&
      (other.length > 0 ? !isReferenceOrEmpty(textOf(other)) : mayHaveMoved);
    if (lostSecret || exposesSecret(other, sensitive, secrets)) {
      conflicts.push({ reason: 'secret', field });
      continue;
    }
    const isConflict = ourChanges?.has(id) ?? true;
    const values = { ours: textOf(mine), theirs: textOf(other) };
    const isShown = Object.values(values).every((text) => text.length <= LONGEST_SHOWN);
    if (isConflict) conflicts.push({ reason: 'changed', field, ...(isShown && { values }) });
    if (!isConflict || given.keepTheirs) taken.push(path);
  }

  const takeInto = (entity: Entity) =>
    taken.reduce((result, field) => fields.take(result, theirs, field), entity);
  const [merged, asWritten] = [takeInto(converted), takeInto(given.ours)];
  // A tag in its legacy form stays so, unless the change is to a part that GTM converted.
  const staysLegacy = diffFields(convertLike(asWritten, given.theirs), merged).length === 0;
  return {
    entity: staysLegacy ? asWritten : merged,
    fields: taken.map((field) => field.join('.')),
    conflicts,
  };
}
