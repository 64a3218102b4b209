import type { Problem } from '../../model/problem.js';
import { listOf, plural, printable } from '../../model/text.js';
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

export function problemsText(problems: readonly Problem[], style: Style): string {
  return problems.flatMap((problem) => problemText(problem, style)).join('\n');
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
