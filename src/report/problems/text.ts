import type { Problem } from '../../model/problem.js';
import { listOf, plural, printable } from '../../model/text.js';
import { groupBy } from '../format/group-by.js';
import { locationText, shortPath, type Style } from '../format/style.js';

function problemText(
  { severity, message, hint, at, containers, rule }: Problem,
  { colour, cwd }: Style,
): string[] {
  const head = severity === 'error' ? colour.red('error') : colour.yellow('warning');
  const where = at ? `${colour.bold(printable(locationText(at, cwd)))}: ` : '';
  return [
    `${where}${head}: ${printable(message)}${rule ? colour.dim(` [${rule}]`) : ''}`,
    ...(containers ? [`  In ${printable(listOf(containers, 5))}.`] : []),
    ...(hint ? [`  ${printable(hint)}`] : []),
  ];
}

/** Past this many warnings of one kind, all but the first few are folded into a line. */
const [MOST_ALIKE, SHOWN_ALIKE] = [5, 3];

function warningsText(alike: readonly Problem[], style: Style): string[] {
  const shown = alike.length > MOST_ALIKE ? alike.slice(0, SHOWN_ALIKE) : alike;
  const lines = shown.flatMap((problem) => problemText(problem, style));
  const rest = alike.slice(shown.length);
  if (rest.length === 0) return lines;
  const places = [...new Set(rest.flatMap(({ at }) => (at ? locationText(at, style.cwd) : [])))];
  const where = places.length > 0 ? `, at ${listOf(places, 3)}` : '';
  return [
    ...lines,
    style.colour.dim(
      printable(`… and ${rest.length} more like these${where}. --verbose shows them.`),
    ),
  ];
}

/** Errors come last, so that they are still on the screen. */
export function problemsText(problems: readonly Problem[], style: Style): string {
  const [warnings = [], errors = []] = ['warning', 'error'].map((one) =>
    problems.filter(({ severity }) => severity === one),
  );
  const groups = style.verbose
    ? warnings.map((one) => [one])
    : groupBy(warnings, ({ rule, hint, message }) => rule ?? hint ?? message);
  return [
    ...groups.flatMap((alike) => warningsText(alike, style)),
    ...errors.flatMap((problem) => problemText(problem, style)),
  ].join('\n');
}

/** `2 errors, 1 warning` */
export function problemCounts(problems: readonly Problem[]): string {
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  return `${plural(errors, 'error')}, ${plural(problems.length - errors, 'warning')}`;
}

/** A problem as JSON output shows it. */
export function problemData({ at, ...problem }: Problem, cwd: string) {
  return { ...problem, ...(at && { file: shortPath(at.file, cwd), line: at.line }) };
}
