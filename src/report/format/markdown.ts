/**
 * Users' text in GitHub's Markdown. Whatever goes through these functions stays text: it cannot
 * open or close markup, end a table's cell, become a link, or mention a user or an issue.
 */
import { printable } from '../../model/text.js';

/** An underscore inside a word is not markup. */
const MARKUP = /[\\`*[\]<>&|~$#]|(?<![a-z\d])_|_(?![a-z\d])|^[-+=]|(?<=^\d{1,9})[.)]/gi;

function longestRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

/** A name or a value, as a code span on one line. */
export function code(text: string): string {
  const line = printable(text);
  const fence = '`'.repeat(longestRun(line) + 1);
  // A renderer takes one space off each end of a span that has both.
  const pad = /`|^ | $|^$/.test(line) ? ' ' : '';
  return `${fence}${pad}${line}${pad}${fence}`;
}

/**
 * A sentence, on one line. GitHub finds mentions, references and addresses after it has undone
 * escapes, so an invisible word joiner breaks those.
 */
export function prose(text: string): string {
  return printable(text.trim())
    .replace(/[@#](?=\S)|:(?=[\w/+-])|\bwww(?=\.)|\bGH(?=-\d)/gi, '$&\u2060')
    .replace(MARKUP, (mark) => ('\\|'.includes(mark) ? `&#${mark.charCodeAt(0)};` : `\\${mark}`));
}

/** Lines of code, in a fence that they cannot close. It must start at the start of a line. */
export function codeBlock(text: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, longestRun(text) + 1));
  return [fence + language, ...text.split(/\r?\n/).map(printable), fence].join('\n');
}

/** Cells are Markdown already, made with `code` and `prose`. The first `numbers` columns align right. */
export function table(
  head: readonly string[],
  rows: readonly (readonly string[])[],
  numbers = 0,
): string {
  // Renderers disagree on whether a backslash before "\|" ends the cell.
  const cell = (text: string) => text.replaceAll('\\|', '\\u005c|').replaceAll('|', '\\|');
  return [head, head.map((_, column) => (column < numbers ? '---:' : '---')), ...rows]
    .map((cells) => `| ${cells.map(cell).join(' | ')} |`)
    .join('\n');
}

/** Every character but letters, digits and the plainest marks, as a numeric entity. */
function asEntities(text: string, start: string): string {
  return printable(text).replace(
    /[^\p{L}\p{M}\p{N} .,/-]/gu,
    (character) => `${start}${character.codePointAt(0)};`,
  );
}

/** A name inside raw HTML, such as a `<summary>`, where a code span is not read as one. */
export function htmlCode(text: string): string {
  return `<code>${asEntities(text, '&#')}</code>`;
}

/** The quoted label of a Mermaid node or edge. */
export function mermaidLabel(text: string): string {
  // Mermaid reads "direction LR" anywhere on a line as a statement, even between quotes,
  // and a label as Markdown, in which "1. a" and "- a" are lists and "www.a.example" is a link.
  const label = asEntities(text, '#').replace(
    /(?<=direction) |^[ -]|\./g,
    (mark) => `#${mark.charCodeAt(0)};`,
  );
  return `"${label || ' '}"`;
}
