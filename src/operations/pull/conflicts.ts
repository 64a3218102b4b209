/** What stops a pull, in words. */
import { label, parseKey } from '../../model/kinds.js';
import { error, mergeProblems, UserError, type Problem } from '../../model/problem.js';
import { targetLabel } from '../../model/target.js';
import type { ContainerMerge } from '../../plan/merge/container.js';
import type { Conflict, Keep } from '../../plan/merge/result.js';
import type { Sides } from '../../plan/merge/sides.js';

const shown = (text: string) => (text === '' ? 'nothing' : JSON.stringify(text));

function describe({ reason, key, field, values }: Conflict, isSynced: boolean): string {
  const entity = label(parseKey(key));
  switch (reason) {
    case 'secret':
      return `In the ${entity}, ${field} holds a secret, and ${isSynced ? 'changed' : 'may differ'} in GTM.`;
    case 'inUse':
      return `The ${entity} was deleted on one side, and a change on the other uses it.`;
    case 'onlyInGit':
      return `The ${entity} ${isSynced ? 'was deleted in GTM and changed in git' : 'is only in git'}.`;
    case 'onlyInGtm':
      return `The ${entity} ${isSynced ? 'was changed in GTM and deleted in git' : 'is only in GTM'}.`;
    case 'changed': {
      const sides = values
        ? `: git has ${shown(values.ours)}, GTM has ${shown(values.theirs)}`
        : '';
      return `In the ${entity}, ${field} ${isSynced ? 'changed on both sides' : 'differs'}${sides}.`;
    }
  }
}

function problemOf(conflict: Conflict, { target, base }: Sides): Problem {
  const { reason, key, field } = conflict;
  const variables = target.declarations.get(key)?.secrets?.join(' or ');
  const remedy = variables
    ? `Set ${variables} to its value in GTM`
    : 'Write it in the definition as ${env:NAME}';
  const hint =
    reason === 'secret'
      ? `${remedy} and pull again, or pass --keep ours to leave it as git has it.`
      : undefined;
  const at = target.locate(key, field?.split('.')) ?? { file: target.file, line: 1 };
  return error(describe(conflict, base !== undefined), hint, at);
}

/** `--keep theirs` cannot settle a secret, since its value would have to be written. */
export function refuseConflicts(merges: readonly ContainerMerge[], keep: Keep | undefined): void {
  const isOpen = ({ reason }: Conflict) => !keep || (keep === 'theirs' && reason === 'secret');
  const stuck = merges.filter(({ conflicts }) => conflicts.some(isOpen));
  if (stuck.length === 0) return;
  const problems = merges.map(({ sides, conflicts }) => ({
    label: targetLabel(sides.target),
    problems: conflicts.filter(isOpen).map((one) => problemOf(one, sides)),
  }));
  const cause = stuck.every(({ sides }) => sides.base)
    ? 'The pull has conflicts, so nothing was written.'
    : 'With no synced version, every difference is a conflict. Nothing was written.';
  const needsChoice =
    !keep && stuck.some((one) => one.conflicts.some(({ reason }) => reason !== 'secret'));
  const hint = "Pass --keep ours for git's side of each conflict, or --keep theirs for GTM's.";
  throw new UserError([...mergeProblems(problems), error(cause, needsChoice ? hint : undefined)]);
}
