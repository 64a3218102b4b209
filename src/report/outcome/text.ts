/** What a run did, for a terminal. */
import { commandLine, rollbackCommand, versionsCommand, type Server } from '../../model/command.js';
import type { Kind } from '../../model/entity.js';
import { KIND_NAMES, KINDS, label } from '../../model/kinds.js';
import type { ContainerOutcome } from '../../model/problem.js';
import { printable } from '../../model/text.js';
import type { Outcome } from '../../plan/outcome.js';
import { changesText, titleOf } from '../plan/text.js';
import type { Style } from '../format/style.js';
import { textTable } from '../format/table.js';

const ALWAYS_COUNTED: Kind[] = ['tag', 'trigger', 'variable'];
const ORDER = new Set([...ALWAYS_COUNTED, ...KIND_NAMES.toReversed()]);

function countLines({ counts }: Outcome): string[] {
  if (Object.keys(counts).length === 0) return [];
  return [...ORDER].flatMap((kind) => {
    if (!counts[kind] && !ALWAYS_COUNTED.includes(kind)) return [];
    const { created = 0, updated = 0, deleted = 0, skipped = 0 } = counts[kind] ?? {};
    const heading = KINDS[kind].noun.replace(/^./, (letter) => letter.toUpperCase());
    return `${heading}s: ${created} created, ${updated} updated, ${skipped} skipped${deleted > 0 ? `, ${deleted} deleted` : ''}`;
  });
}

function workspaceLine({ workspace, version, status }: Outcome): string {
  if (!workspace)
    return status === 'failed' || status === 'skipped'
      ? 'Workspace: not written'
      : 'Workspace: none needed';
  if (!workspace.open)
    return `Workspace "${workspace.name}": no conflicts, became version ${version}`;
  if (status === 'failed')
    return `Workspace "${workspace.name}": left as it is; the next run goes on from there`;
  return `Workspace "${workspace.name}": up to date, no conflicts, not published`;
}

/** One sentence on where the container stands. */
export function statusSentence(
  outcome: Pick<Outcome, 'status' | 'version' | 'previousVersion' | 'environment' | 'container'>,
  server: Server,
): string {
  const { status, version, previousVersion, environment, container } = outcome;
  const still = previousVersion ? `Version ${previousVersion} is still live.` : 'Nothing is live.';
  switch (status) {
    case 'published':
      return `Published version ${version}${previousVersion ? ` (was ${previousVersion})` : ''}.`;
    case 'deployed':
      return `Version ${version} is deployed to "${environment}". ${still}`;
    case 'built':
      return `Version ${version} is built, not published. ${still}`;
    case 'written':
      return `Not published. ${still}`;
    case 'unchanged':
      return environment && version
        ? `No changes: "${environment}" serves version ${version}. ${still}`
        : `No changes. ${still}`;
    case 'skipped':
      return `Not started. ${still}`;
    case 'failed':
      return 'Failed: this run published nothing.';
    case 'unknown':
      return `Not known whether version ${version} went live. Check with: ${commandLine(versionsCommand(container), server)}`;
  }
}

export function undoCommand(
  { status, container, version, previousVersion }: ContainerOutcome,
  server: Server,
): string | undefined {
  const wentLive = status === 'published' || status === 'unknown';
  return wentLive && previousVersion
    ? commandLine(rollbackCommand(container, previousVersion, version), server)
    : undefined;
}

export function outcomeLines(outcome: Outcome, server: Server, style: Style): string[] {
  const { serverAdded, serverDefaults, mismatches, status, versionUrl, workspace } = outcome;
  const link = server.local ? undefined : (versionUrl ?? workspace?.url);
  const tint = status === 'failed' || status === 'unknown' ? style.colour.red : style.colour.green;
  const section = (heading: string, changes: Outcome['mismatches']) =>
    changes.length > 0 ? [heading, ...changesText(changes, style)] : [];
  return [
    ...serverAdded.map(({ kept, switchedOff, ...entity }) =>
      printable(
        `GTM added the ${label(entity)} by itself: ${switchedOff ? 'kept, with automatic collection of personal data switched off' : kept ? 'kept' : 'removed, as nobody reviewed it'}.`,
      ),
    ),
    ...section('GTM added these defaults:', serverDefaults),
    ...section('From the plan to what GTM holds:', mismatches),
    ...(outcome.workspace || Object.keys(outcome.counts).length > 0
      ? [...countLines(outcome), printable(workspaceLine(outcome))]
      : []),
    `${tint(printable(statusSentence(outcome, server)))}${link ? ` ${printable(link)}` : ''}`,
    ...(outcome.restoredFrom && status === 'published' ? [GIT_REMINDER] : []),
  ];
}

function outcomeRows(outcomes: readonly Outcome[], server: Server): string[][] {
  const rows = outcomes.map((outcome) => [
    titleOf(outcome),
    outcome.status,
    outcome.version ?? '',
    undoCommand(outcome, server) ?? '',
  ]);
  return [['Container', 'Result', 'Version', 'Undo'], ...rows];
}

export function outcomesText(outcomes: readonly Outcome[], server: Server, style: Style): string {
  const blocks = outcomes.map((outcome) =>
    [style.colour.bold(printable(titleOf(outcome))), ...outcomeLines(outcome, server, style)].join(
      '\n',
    ),
  );
  const [only, second] = outcomes;
  if (second) return [...blocks, textTable(outcomeRows(outcomes, server))].join('\n\n');
  const undo = only && undoCommand(only, server);
  return [...blocks, ...(undo ? [`Undo: ${undo}`] : [])].join('\n');
}

export const GIT_REMINDER = 'Git still holds the change. Revert it before the next deploy.';
