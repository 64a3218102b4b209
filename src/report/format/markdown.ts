/** The escapes of model/markdown.ts, and those for HTML and Mermaid inside Markdown. */
import { printable } from '../../model/text.js';

export { code, codeBlock, prose, table } from '../../model/markdown.js';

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
