/** What a command changed in the user's files. */
import type { Kind } from '../model/entity.js';
import { label } from '../model/kinds.js';
import { listOf, plural, printable } from '../model/text.js';
import { SIGNS } from '../plan/diff.js';
import { shortPath, type Style } from './format/style.js';

interface FileChange {
  file: string;
  action: keyof typeof SIGNS;
  diff: string;
}

export interface FixResult {
  removed: { kind: Kind; name: string; containers: string[] }[];
  /** What nothing refers to, and stays all the same. */
  kept: { kind: Kind; name: string; reason: string }[];
  /** Each container that lost something, with the setting that says whether GTM loses it too. */
  prune: { container: string; prune: boolean | 'owned' }[];
  files: FileChange[];
}

/** A line for each file. */
export function fileChangesText(files: readonly FileChange[], { cwd }: Style): string {
  return files
    .map(({ file, action }) => `  ${SIGNS[action]} ${printable(shortPath(file, cwd))}`)
    .join('\n');
}

export function diffText(files: readonly FileChange[], { colour }: Style): string {
  const lines = files
    .flatMap(({ diff }) => diff.replace(/\r?\n$/, '').split(/\r?\n/))
    .map(printable);
  const paint = (line: string) =>
    line[0] === '+' ? colour.green(line) : line[0] === '-' ? colour.red(line) : line;
  return lines.map(paint).join('\n');
}

export const fileChangesData = (files: readonly FileChange[], cwd: string) =>
  files.map((change) => ({ ...change, file: shortPath(change.file, cwd) }));

const IN_GTM = new Map<boolean | 'owned', (containers: string) => string>([
  [
    true,
    (containers) =>
      `The next deploy deletes them from ${containers} (\`prune: true\`), apart from any that an ignored entity uses.`,
  ],
  [
    'owned',
    (containers) =>
      `The next deploy deletes those that this definition deployed from ${containers} (\`prune: owned\`), apart from any that somebody else's entity uses.`,
  ],
  [false, (containers) => `They stay in GTM, in ${containers}, because there is no \`prune\`.`],
]);

export function fixText({ removed, kept, prune, files }: FixResult, style: Style): string {
  const some = (containers: string[]) =>
    containers.length < prune.length ? ` (${listOf(containers)})` : '';
  const inGtm = [...IN_GTM].flatMap(([setting, sentence]) => {
    const containers = prune.filter((one) => one.prune === setting).map((one) => one.container);
    return containers.length > 0 ? printable(sentence(listOf(containers))) : [];
  });
  const removals = [
    `Removed ${plural(removed.length, 'unused entity', 'unused entities')}:`,
    ...removed.map((one) => printable(`  - ${label(one)}${some(one.containers)}`)),
    `Changed ${plural(files.length, 'file')}:`,
    fileChangesText(files, style),
    ...inGtm,
  ];
  return [
    ...(removed.length > 0 ? removals : ['Nothing to fix.']),
    ...kept.map((one) => printable(`Kept the ${label(one)}: ${one.reason}.`)),
  ].join('\n');
}
