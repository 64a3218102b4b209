/** The order of writes: what others need is created first and deleted last. */
import { isServerAdded } from '../model/catalogue.js';
import { entitiesOf, keyOf, duplicateOf, type Entity, type Key } from '../model/entity.js';
import { dependencyOrder } from '../model/graph.js';
import { referencesOf, resolverOf } from '../model/references.js';
import { isRename, subject, type Difference } from './diff.js';

/** For each write, the writes that GTM must have seen before it. */
type Dependencies = (write: Difference) => Difference[];

/** GTM checks `{{variables}}` only when it compiles, so they need not count as dependencies. */
function dependenciesOf(writes: readonly Difference[], countVariables: boolean): Dependencies {
  const byKey = new Map(writes.map((write) => [write.key, write]));
  const freed = new Map(
    writes.filter(isRename).map((write) => [keyOf(write.before as Entity), write]),
  );
  for (const write of writes) {
    const original = write.after ? undefined : duplicateOf(write.key);
    if (original) freed.set(original, write);
  }
  const deleted = resolverOf(
    entitiesOf(writes.flatMap(({ before, after }) => (before && !after ? [before] : []))),
  );
  const users = new Map<Key, Difference[]>();
  for (const write of writes) {
    for (const reference of write.before ? referencesOf(write.before) : []) {
      const key = deleted(reference);
      if (!key) continue;
      const list = users.get(key) ?? [];
      list.push(write);
      users.set(key, list);
    }
  }
  return ({ key, after }) => {
    if (!after) return users.get(key) ?? [];
    const references = referencesOf(after).filter(
      ({ kind, textual }) => !textual && (countVariables || kind !== 'variable'),
    );
    const needed = references
      .flatMap(({ kind, name }) => byKey.get(`${kind}:${name}`) ?? [])
      .filter((write) => write.after);
    return [...needed, ...[freed.get(key) ?? []].flat()];
  };
}

export function inWriteOrder(writes: readonly Difference[]): Difference[] {
  // Declared destination tags go first, or GTM would add its own beside the tags that use them.
  const rank = (write: Difference) => (!write.after ? 2 : isServerAdded(subject(write)) ? 0 : 1);
  return dependencyOrder(
    writes.toSorted((a, b) => rank(a) - rank(b)),
    dependenciesOf(writes, true),
  ).order;
}

/** Splits ordered writes into the fewest groups in which no write depends on another. */
export function inStages(ordered: readonly Difference[]): Difference[][] {
  const needs = dependenciesOf(ordered, false);
  const stageOf = new Map<Difference, number>();
  const stages: Difference[][] = [];
  for (const write of ordered) {
    const stage = needs(write).reduce(
      (latest, need) => Math.max(latest, (stageOf.get(need) ?? -1) + 1),
      0,
    );
    stageOf.set(write, stage);
    (stages[stage] ??= []).push(write);
  }
  return stages;
}
