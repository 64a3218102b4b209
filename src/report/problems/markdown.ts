import type { Problem } from '../../model/problem.js';
import { listOf, plural } from '../../model/text.js';
import { code, prose } from '../format/markdown.js';
import { COMMENT_LIMIT, fitToSize, paragraphs } from '../format/fit.js';
import { locationText } from '../format/style.js';

/** Text between backticks becomes a code span. Every part is escaped. */
function sentence(text: string): string {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? code(part) : prose(part)))
    .join(' ')
    .replace(/` ([.,])/g, '`$1')
    .trim();
}

export function problemItem(
  { severity, message, hint, at, containers, rule }: Problem,
  cwd: string,
): string {
  const head = [
    `**${severity}**`,
    at && code(locationText(at, cwd)),
    prose(message),
    rule && `(${code(rule)})`,
  ];
  return [
    `- ${head.filter(Boolean).join(' ')}`,
    ...(containers ? [`In ${listOf(containers.map(code), 5)}.`] : []),
    ...(hint ? [sentence(hint)] : []),
  ].join('\n  - ');
}

/** Errors come first, so that they are the last to be cut. */
export function problemsMarkdown(
  summary: string,
  problems: readonly Problem[],
  cwd: string,
): string {
  const items = problems
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .map((problem) => problemItem(problem, cwd));
  return fitToSize(COMMENT_LIMIT, (room) => {
    const kept = room.take(items);
    const left = items.length - kept.length;
    return paragraphs(
      `**${summary}**`,
      kept.join('\n'),
      left > 0 && `${plural(left, 'more problem')}: run \`gtmctl validate\` to see all.`,
    );
  });
}
