/** A rollback, before it is confirmed and after it is done. */
import type { Server } from '../../model/command.js';
import { label } from '../../model/kinds.js';
import { listOf, printable } from '../../model/text.js';
import { SIGNS, type Change } from '../../plan/diff.js';
import type { RollbackPlan, RollbackResult } from '../../plan/outcome.js';
import { codeBlock } from '../format/markdown.js';
import { GIT_REMINDER, statusSentence, undoCommand } from './text.js';

/** An operator needs the shape of it at a glance. `gtmctl diff` has the values. */
const MOST_CHANGES = 30;
const VERBS = { create: 'comes back', delete: 'is taken off', update: 'goes back' };

function changeLine(change: Change): string {
  const { action, fields, renamedFrom } = change;
  const paths = [
    ...(renamedFrom === undefined ? [] : ['name']),
    ...fields.map(({ path }) => path.join('.')),
  ];
  return `  ${SIGNS[action]} ${label(change)} ${VERBS[action]}${action === 'update' ? `: ${listOf(paths, 6)}` : ''}`;
}

function detailLines(plan: Partial<RollbackPlan>): string[] {
  const {
    version,
    versionName,
    previousVersion,
    previousVersionName,
    changes,
    rolledBackFrom,
    unpublished,
  } = plan;
  if (!changes) return [];
  const named = (id?: string, name?: string) => (name ? `${id} ("${name}")` : id);
  const listed = changes.filter(({ kind }) => kind !== 'builtInVariable');
  const lines = [
    version !== previousVersion &&
      `From version ${named(previousVersion, previousVersionName)} to ${named(version, versionName)}:`,
    ...listed.slice(0, MOST_CHANGES).map(changeLine),
    listed.length > MOST_CHANGES && `  … and ${listed.length - MOST_CHANGES} more`,
    rolledBackFrom &&
      `Version ${previousVersion} was itself the result of a rollback, from version ${rolledBackFrom}.`,
    unpublished &&
      `The unpublished version ${named(unpublished.version, unpublished.name)} stops being the latest. It stays in the history.`,
  ];
  return lines.flatMap((line) => (line ? printable(line) : []));
}

export const rollbackPlansText = (plans: readonly RollbackPlan[]) =>
  plans.flatMap((plan) => [plan.container, ...detailLines(plan)]).join('\n');

interface RollbackView extends Server {
  keepLatest?: boolean;
  /** The details were shown before the question. */
  isConfirmed?: boolean;
}

export function rollbacksText(results: readonly RollbackResult[], view: RollbackView): string {
  const lines = results.flatMap((result) => {
    const { container, status, version, previousVersion, latestVersion, problems } = result;
    if (status === 'failed') return [`${container}: NOT rolled back. This run published nothing.`];
    if (status === 'unknown') return [`${container}: ${statusSentence(result, view)}`];
    const undo = undoCommand(result, view);
    const isLatestStale =
      view.keepLatest || (!latestVersion && problems.some(({ severity }) => severity === 'error'));
    return [
      `${container}: version ${version} is ${status === 'published' ? `live (was ${previousVersion})` : 'already live'}.`,
      ...(view.isConfirmed ? [] : detailLines(result)),
      ...(latestVersion ? [`New workspaces start from its copy, version ${latestVersion}.`] : []),
      ...(isLatestStale
        ? ['The latest version is unchanged, so new workspaces still hold the rolled-back change.']
        : []),
      ...(undo ? [`Undo: ${undo}`] : []),
    ];
  });
  return [
    ...lines,
    ...(results.some(({ status }) => status === 'published') ? [GIT_REMINDER] : []),
  ].join('\n');
}

export const rollbacksMarkdown = (results: readonly RollbackResult[], view: RollbackView) =>
  codeBlock(rollbacksText(results, view));
