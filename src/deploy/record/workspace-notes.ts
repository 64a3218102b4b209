/**
 * A workspace's description says what gtmctl wrote to it, as a short hash of each entity. That
 * tells gtmctl's own leftovers, which it may replace, from other people's drafts, which it may not.
 */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { keysById, type EntityId } from '../../gtm/wire/ids.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import { isAutomaticConfig, isDestinationTag } from '../../model/destinations.js';
import { duplicateOf, keyOf, type Entities, type Entity, type Key } from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import { walkEntity } from '../../model/walk.js';
import { diffFields } from '../../plan/diff.js';
import { isImplied } from '../../plan/leaf.js';
import { leavesOf } from '../../plan/leaves.js';
import { couldBeDefault } from '../../plan/verify.js';
import { fieldPaths, lineOf, optional, readLine, withoutLine } from './json-line.js';

const schema = z.object({
  format: z.number(),
  /** Hashes of what gtmctl wrote, and of what GTM added to that. */
  wrote: optional(z.array(z.string())),
  serverAdded: optional(z.array(z.string())),
  /** `wrote` is what a run set out to write. It did not get to see what GTM made of that. */
  unconfirmed: optional(z.literal(true)),
  sensitive: optional(fieldPaths),
});

export type WorkspaceNotes = Omit<z.infer<typeof schema>, 'format'>;

export const readWorkspaceNotes = (description: string): WorkspaceNotes =>
  readLine(description, schema) ?? {};

export const withWorkspaceNotes = (description: string, notes: WorkspaceNotes) =>
  `${withoutLine(description)}\n${lineOf({ format: 1, ...notes })}`.trimStart();

const hash = (value: unknown) =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 8);

export const deletionHash = (id: EntityId) => hash(['deleted', id]);

/** A later version can take an entity's name, which makes it read as a duplicate. */
const ownKey = (key: Key) => duplicateOf(key) ?? key;

export function entityHash(given: Entity): string {
  const key = ownKey(keyOf(given));
  const entity = walkEntity(given, {
    reference: (kind, name) => parseKey(ownKey(`${kind}:${name}`)).name,
  });
  const { gallery } = entity;
  // GTM supplies the code of a gallery template.
  if (gallery && !gallery.isModified) return hash([key, gallery.version]);
  const leaves = [...leavesOf(entity)]
    .filter(([, leaf]) => !isImplied(leaf))
    .map(([id, { value, order }]) =>
      JSON.stringify([id, order === 'any' ? [value].flat().sort() : value]),
    );
  return hash([key, leaves.sort()]);
}

export type Author = 'gtmctl' | 'GTM' | 'someone else';

/** Gives the author of an entity that the workspace has changed from `base`. */
export function authorFinder(
  notes: WorkspaceNotes,
  workspace: Snapshot,
  base: Snapshot,
  desired: Entities,
) {
  const [wrote, serverAdded] = [new Set(notes.wrote), new Set(notes.serverAdded)];
  return (id: EntityId): Author => {
    const key = keysById(workspace).get(id);
    const entity = key && workspace.entities.get(key);
    const stored = entity ? entityHash(entity) : deletionHash(id);
    if (wrote.has(stored)) return 'gtmctl';
    if (serverAdded.has(stored)) return 'GTM';
    if (!entity || !notes.unconfirmed) return 'someone else';

    const sent = desired.get(key);
    const hasOnlyDefaults =
      sent &&
      wrote.has(entityHash(sent)) &&
      diffFields(sent, entity).every((field) => couldBeDefault(sent, field));
    if (hasOnlyDefaults) return 'gtmctl';
    const isAutomatic = isDestinationTag(entity) || isAutomaticConfig(entity);
    return isAutomatic && !keysById(base).has(id) ? 'GTM' : 'someone else';
  };
}
