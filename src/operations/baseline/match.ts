/** Which findings a baseline accepts, and the baseline that accepts a set of findings. */
import type { BaselineEntry } from '../../definition/baseline-file.js';
import { compareNames } from '../../definition/import/output.js';
import { parseKey } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import type { Problem } from '../../model/problem.js';
import { matchesContainer, type Target } from '../../model/target.js';
import { literalSecret } from '../../rules/privacy/literal-secret.js';
import { RULES } from '../../rules/registry.js';
import type { RuleProblem } from '../../rules/rule.js';

type Subject = Pick<BaselineEntry, 'rule' | 'entity' | 'field'>;

/** How many findings there are about each subject, by `idOf`. */
export type Counts = ReadonlyMap<string, number>;

const NEVER_ACCEPTED = new Set(
  RULES.filter((rule) => rule.refusedByGtm || rule === literalSecret).map(({ id }) => id),
);

const idOf = ({ rule, entity = '', field = '' }: Subject) => JSON.stringify([rule, entity, field]);

const isAcceptable = (problem: Problem): problem is RuleProblem =>
  problem.rule !== undefined && !NEVER_ACCEPTED.has(problem.rule);

function sum(items: readonly (Subject & { count?: number })[]): Counts {
  const counts = new Map<string, number>();
  for (const item of items) {
    const id = idOf(item);
    counts.set(id, (counts.get(id) ?? 0) + (item.count ?? 1));
  }
  return counts;
}

export const countFindings = (problems: readonly Problem[]) => sum(problems.filter(isAcceptable));

export const appliesTo = ({ containers }: BaselineEntry, target: Pick<Target, 'id' | 'name'>) =>
  containers?.some((wanted) => matchesContainer(target, wanted)) ?? true;

export const countEntries = (
  entries: readonly BaselineEntry[],
  target: Pick<Target, 'id' | 'name'>,
) => sum(entries.filter((entry) => appliesTo(entry, target)));

/** The entries, with each entity that has `renamedFrom` under its new name. */
function followRenames(entries: readonly BaselineEntry[], target: Target): BaselineEntry[] {
  const renames = new Map<string | undefined, string>();
  for (const [key, { renamedFrom, earlierNames = [] }] of target.declarations) {
    for (const name of renamedFrom === undefined ? [] : [renamedFrom, ...earlierNames]) {
      const old = `${parseKey(key).kind}:${name}` as const;
      if (!target.entities.has(old)) renames.set(old, key);
    }
  }
  return entries.map((entry) => ({ ...entry, entity: renames.get(entry.entity) ?? entry.entity }));
}

/**
 * Splits a container's problems by its entries. Where a field has more findings than the baseline counts, all of
 * them stay open, since nothing tells which is the new one. `used` are the entries that still match.
 */
export function applyBaseline(
  problems: readonly Problem[],
  entries: readonly BaselineEntry[],
  target: Target,
): { open: Problem[]; accepted: Problem[]; used: BaselineEntry[] } {
  const current = followRenames(entries, target);
  const [allowed, found] = [sum(current), countFindings(problems)];
  const isAccepted = (problem: Problem) =>
    isAcceptable(problem) && (found.get(idOf(problem)) ?? 0) <= (allowed.get(idOf(problem)) ?? 0);
  return {
    open: problems.filter((problem) => !isAccepted(problem)),
    accepted: problems.filter(isAccepted),
    used: entries.filter((_, index) => found.has(idOf(current[index] as BaselineEntry))),
  };
}

/** Sorted entries for all the containers that share a file. They are named only where they differ. */
export function entriesFor(
  containers: readonly { target: Pick<Target, 'id' | 'name'>; counts: Counts }[],
): BaselineEntry[] {
  const holders = new Map<string, Map<number, (string | undefined)[]>>();
  for (const { target, counts } of containers) {
    for (const [id, count] of counts) {
      const byCount = getOrAdd(holders, id, () => new Map());
      getOrAdd(byCount, count, () => []).push(target.id ?? target.name);
    }
  }
  return [...holders]
    .sort(([a], [b]) => compareNames(a, b))
    .flatMap(([id, byCount]) => {
      const [rule, entity, field] = JSON.parse(id) as [string, string, string];
      return Array.from(byCount, ([count, names]) => ({
        rule,
        entity: entity || undefined,
        field: field || undefined,
        count: count > 1 ? count : undefined,
        containers:
          names.length < containers.length && names.every((name) => name !== undefined)
            ? names.sort(compareNames)
            : undefined,
      }));
    });
}
