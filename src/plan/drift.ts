/**
 * Drift: what changed in the live version since the last synced one, and a deploy would undo. What
 * a rollback changed is drift only if it comes back as it was, since anything else may be the fix.
 * All entities here are under the keys of the differences.
 */
import { keyOf, type Entities, type Entity, type Key } from '../model/entity.js';
import { label } from '../model/kinds.js';
import {
  diffFields,
  subject,
  type Difference,
  type FieldChange,
  type ServerDefaults,
} from './diff.js';
import type { Value } from './leaf.js';
import { leafId } from './leaves.js';
import { maskedChanges, type Masking } from './mask.js';
import type { Drift } from './plan.js';

export interface DriftSources {
  synced: Entities;
  /** The versions that rollbacks since then went from and to. */
  rollbacks: readonly { from: Entities; to: Entities }[];
  defaults?: ServerDefaults;
  /** The key of a table's row is part of a path, and can be a secret. */
  masking: Masking;
}

/** These do nothing on a site until something uses them. */
const PASSIVE_KINDS = ['folder', 'template', 'variable', 'trigger'];

const isSame = (a?: Value, b?: Value) => JSON.stringify(a) === JSON.stringify(b);

/** By leaf id. The name counts as a field. */
function editsOf(before: Entity, after: Entity, fields = diffFields(before, after)) {
  const renamed = { path: ['name'], before: before.name, after: after.name };
  const all: FieldChange[] = before.name === after.name ? fields : [renamed, ...fields];
  return new Map(all.map((field) => [leafId(field.path), field]));
}

/** A list may gain items of ours and keep theirs. */
function undoes(planned: FieldChange, edit: FieldChange): boolean {
  if (![edit.before, edit.after].some(Array.isArray)) return true;
  const [was, is, willBe] = [edit.before, edit.after, planned.after].map(
    (value) => new Set([value ?? []].flat()),
  ) as [Set<string>, Set<string>, Set<string>];
  const changed = [...was, ...is].filter((item) => was.has(item) !== is.has(item));
  return changed.length === 0 || changed.some((item) => willBe.has(item) !== is.has(item));
}

/**
 * `fixed`: the difference replaces what was rolled back with something else. `written` holds the
 * keys of all entities that the run creates or updates.
 */
function driftOf(
  { key, before: live, after: next, fields }: Difference,
  { synced, rollbacks, defaults }: DriftSources,
  written: ReadonlySet<Key>,
): (Pick<Drift, 'change' | 'rolledBack'> & { fields: FieldChange[] }) | 'fixed' | undefined {
  const old = synced.get(key);
  const sides = rollbacks.map(({ from, to }) => [from.get(key), to.get(key)] as const);
  if (!live) {
    if (!old || !next) return undefined;
    const [removed] = sides.findLast(([from, to]) => from && !to) ?? [];
    if (!removed) return { change: 'deleted', fields: [] };
    const isBack = [removed, old].some((one) => diffFields(one, next, defaults).length === 0);
    return isBack ? { change: 'deleted', fields: [], rolledBack: true } : 'fixed';
  }
  const planned = next && editsOf(live, next, fields);
  if (!old) {
    const added = { change: 'added' as const, fields: [...(planned?.values() ?? [])] };
    if (!sides.some(([from, to]) => !from && to)) return added;
    return next ? 'fixed' : { ...added, rolledBack: true };
  }

  // It took the name of another entity, whose settings the run gives it. Its old name comes back too.
  if (planned && keyOf(old) !== key && written.has(keyOf(old)))
    planned.set(leafId(['name']), { path: ['name'], before: live.name, after: old.name });

  const undos = sides.flatMap(([from, to]) => (from && to ? editsOf(from, to) : []));
  const [byHand, comingBack] = [[] as FieldChange[], [] as FieldChange[]];
  let isFixed = false;
  for (const [id, edit] of editsOf(old, live)) {
    const field = planned?.get(id);
    if (planned && !field) continue;
    const undo = undos
      .map((one) => one.get(id))
      .findLast((one) => one && isSame(one.after, edit.after));
    if (!undo) {
      if (!field || undoes(field, edit)) byHand.push(edit);
    } else if (
      field &&
      [undo, edit].some((one) => isSame(sorted(one.before), sorted(field.after)))
    ) {
      comingBack.push(edit);
    } else isFixed = true;
  }
  if (byHand.length > 0) return { change: 'edited', fields: [...byHand, ...comingBack] };
  if (comingBack.length > 0) return { change: 'edited', fields: comingBack, rolledBack: true };
  return isFixed ? 'fixed' : undefined;
}

/** GTM may store a tag's triggers in another order than the definition has them. */
const sorted = (value?: Value) => (Array.isArray(value) ? value.toSorted() : value);

export function findDrift(differences: readonly Difference[], sources: DriftSources): Drift[] {
  const written = new Set(differences.flatMap(({ key, after }) => (after ? key : [])));
  const found = differences
    .filter((difference) => subject(difference).kind !== 'builtInVariable')
    .map((difference) => [difference, driftOf(difference, sources, written)] as const);
  const hasFix = found.some(([, drift]) => drift === 'fixed');
  const drifted = found.flatMap(([difference, drift]) => {
    if (typeof drift !== 'object') return [];
    const { kind, name } = subject(difference);
    // The corrected tag needs its trigger back.
    const isForFix =
      hasFix && drift.rolledBack && drift.change === 'deleted' && PASSIVE_KINDS.includes(kind);
    return isForFix
      ? []
      : [{ drift: { kind, name, ...drift }, edits: { ...difference, fields: drift.fields } }];
  });
  const masked = maskedChanges(
    drifted.map(({ edits }) => edits),
    sources.masking,
  );
  return drifted.map(({ drift }, index) => ({
    ...drift,
    name: masked[index]?.name ?? drift.name,
    fields: masked[index]?.fields.map(({ path }) => path) ?? [],
  }));
}

/** `tag "Chat" (paused, consent)` */
export function describeDrift(drift: Drift): string {
  const fields = drift.fields.map((path) => path.join('.'));
  const what = drift.change === 'edited' ? fields : [drift.change, ...fields];
  return `${label(drift)} (${[...what, ...(drift.rolledBack ? ['by a rollback'] : [])].join(', ')})`;
}
