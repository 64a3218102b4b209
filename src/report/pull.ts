/** What a pull brought into git. */
import { label, parseKey } from '../model/kinds.js';
import type { Problem } from '../model/problem.js';
import { listOf, plural, printable } from '../model/text.js';
import { SIGNS } from '../plan/diff.js';
import {
  hasEdits,
  type PulledChange,
  type PulledContainer,
  type PullResult,
} from '../plan/merge/result.js';
import { diffText, fileChangesData } from './edits.js';
import { clip, COMMENT_LIMIT, fitToSize, paragraphs } from './format/fit.js';
import { code, codeBlock, prose } from './format/markdown.js';
import { shortPath, type Style } from './format/style.js';
import { problemItem } from './problems/markdown.js';

const titleOf = ({ container, name }: PulledContainer) =>
  name ? `${name} (${container})` : container;

function headOf(pulled: PulledContainer): string {
  const { source, lastSynced } = pulled;
  if (source === undefined)
    return `${titleOf(pulled)}: it has no such version or workspace, so there is nothing to pull.`;
  const since = lastSynced === undefined ? '' : ` since version ${lastSynced}`;
  return `${titleOf(pulled)}: ${source} has ${hasEdits(pulled) ? `these changes${since}:` : 'nothing that git lacks.'}`;
}

function changeLine(change: PulledChange): string {
  const { action, renamedFrom, fields } = change;
  const details = [
    ...(renamedFrom === undefined ? [] : [`renamed from "${renamedFrom}"`]),
    ...fields,
  ];
  return `${SIGNS[action]} ${label(change)}${details.length > 0 ? `: ${listOf(details, 6)}` : ''}`;
}

function conflictLine({ reason, key, field, kept }: PulledContainer['conflicts'][number]): string {
  const outcome =
    reason === 'inUse'
      ? 'kept, since it is in use'
      : `kept ${kept === 'ours' ? "git's" : "GTM's"} side`;
  return `! ${label(parseKey(key))}: conflict${field === undefined ? '' : ` in ${field}`}, ${outcome}`;
}

const linesOf = ({ changes, conflicts }: PulledContainer) => [
  ...changes.map(changeLine),
  ...conflicts.map(conflictLine),
];

export function pullText(
  { containers, files }: PullResult,
  { dryRun, discard }: { dryRun?: boolean; discard?: boolean },
  style: Style,
): string {
  const fileLines = files.map(({ file, action, subjects }) => {
    const what = subjects.length > 0 ? `: ${listOf(subjects, 5)}` : '';
    return printable(`  ${SIGNS[action]} ${shortPath(file, style.cwd)}${what}`);
  });
  const count = `${dryRun ? 'Would change' : 'Changed'} ${plural(files.length, 'file')}:`;
  return paragraphs(
    ...containers.map((one) =>
      [headOf(one), ...linesOf(one).map((line) => `  ${line}`)].map(printable).join('\n'),
    ),
    discard &&
      containers.some(hasEdits) &&
      'These changes stay out of git. The next deploy undoes those to entities that the definition manages.',
    dryRun && diffText(files, style),
    files.length > 0 ? [count, ...fileLines].join('\n') : 'No file changed.',
  );
}

export function pullJson(
  { containers, files }: PullResult,
  { local, cwd }: { local?: boolean; cwd: string },
) {
  const changed = files.length > 0;
  return { local: local || undefined, changed, containers, files: fileChangesData(files, cwd) };
}

/** For a pull request. `notes` are Markdown, and stand between the changes and the problems. */
export function pullMarkdown(
  containers: readonly PulledContainer[],
  { notes, problems, cwd }: { notes: readonly string[]; problems: readonly Problem[]; cwd: string },
): string {
  const edited = containers.filter(hasEdits);
  const items = problems
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .map((one) => problemItem(one, cwd));
  return fitToSize(COMMENT_LIMIT, (room) => {
    const [shown = [], ...lines] = room.share([
      items,
      ...edited.map((one) => linesOf(one).map((line) => clip(line, 300))),
    ]);
    return paragraphs(
      ...edited.map((one, index) =>
        paragraphs(prose(headOf(one)), codeBlock(lines[index]?.join('\n') ?? '', 'diff')),
      ),
      ...notes,
      shown.join('\n'),
      room.isShort && `Some lines are left out: ${code('gtmctl pull --dry-run')} shows all.`,
    );
  });
}
