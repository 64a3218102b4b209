/** Problems as GitHub Actions workflow commands, which show on the lines of a pull request. */
import { isAbsolute, relative } from 'node:path';
import type { Problem } from '../../model/problem.js';
import { listOf, printable } from '../../model/text.js';

const escapeData = (text: string) =>
  printable(text).replaceAll('%', '%25').replaceAll('##[', '## [');
const escapeProperty = (text: string) =>
  escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

export function annotation(
  { severity, message, hint, at, containers, rule }: Problem,
  workspace: string,
): string {
  const file = at && relative(workspace, at.file).replaceAll('\\', '/');
  const isInside = file !== undefined && !file.startsWith('../') && !isAbsolute(file);
  const properties = [
    ...(isInside ? [`file=${escapeProperty(file)}`, `line=${at?.line}`] : []),
    `title=${escapeProperty(rule ?? 'gtmctl')}`,
  ];
  const lines = [
    at && !isInside ? `${at.file}:${at.line}: ${message}` : message,
    ...(containers ? [`In ${listOf(containers, 5)}.`] : []),
    ...(hint ? [hint] : []),
  ];
  return `::${severity} ${properties.join(',')}::${lines.map(escapeData).join('%0A')}`;
}
