/** Custom JavaScript variables and Custom HTML tags. They run in the page's global scope. */
import type { Piece, Place } from '../../scripts.js';
import type { PageState } from '../state.js';
import { noteError, request } from './run.js';
import { requireKnown, toData, throwUnknown, Unknown } from '../unknown.js';

/** The global through which a script gets the value of a reference. */
export const VALUE_OF = '$$gtmValue';

const runGlobally: (code: string) => unknown = eval;

type Filled = string | { value: unknown; place: Place };
type Evaluate = (page: PageState, variable: string) => unknown;

/** GTM resolves every reference before the code starts. */
const fill = (page: PageState, pieces: Piece[], evaluate: Evaluate): Filled[] =>
  pieces.map((piece) =>
    typeof piece === 'string'
      ? piece
      : { value: evaluate(page, piece.variable), place: piece.place },
  );

export const percentEncode = (text: string) =>
  encodeURIComponent(text).replace(/['()]/g, (one) => `%${one.charCodeAt(0).toString(16)}`);

function write(pieces: Filled[], asCode: (value: unknown) => string): string {
  const code = (character: string) => character.charCodeAt(0);
  return pieces
    .map((piece) => {
      if (typeof piece === 'string') return piece;
      if (piece.place === 'code') return asCode(piece.value);
      const text = String(requireKnown(piece.value));
      if (piece.place === 'query') return percentEncode(text);
      return piece.place === 'markup'
        ? text.replace(/[&<>"']/g, (one) => `&#${code(one)};`)
        : text.replace(/[\\'"`$/<\n\r]/g, (one) => `\\x${code(one).toString(16).padStart(2, '0')}`);
    })
    .join('');
}

const toScript = (page: PageState, pieces: Filled[]) =>
  write(pieces, (value) => `${VALUE_OF}(${page.tab.scriptValues.push(value) - 1})`);

/** Notes what a script threw. Throws an unknown where a real page might not have failed. */
function handleScriptError(page: PageState, subject: string, error: unknown): void {
  if (error instanceof Unknown) requireKnown(error);
  if (error instanceof ReferenceError && page.tab.hasVendorScript)
    throwUnknown(`${error.message}, though a script that a tag loaded may define it`);
  noteError(page, subject, error);
}

export function runJavaScript(
  page: PageState,
  name: string,
  source: string,
  evaluate: Evaluate,
): unknown {
  const { host } = page.container;
  const code = toScript(page, fill(page, host.splitJavaScript(source), evaluate));
  host.running(`{{${name}}}`);
  try {
    return runGlobally(`(${code.trimEnd().replace(/;$/, '')}\n)()`);
  } catch (error) {
    handleScriptError(page, `{{${name}}}`, error);
    return undefined;
  }
}

function loadMarkup(page: PageState, markup: string): void {
  for (const { tagName, src } of page.container.host.findResources(markup))
    request(page, tagName, src);
}

/** `text` writes the HTML with its values in it, and `run` inserts it. Both may throw an unknown. */
export function prepareHtml(page: PageState, html: string, evaluate: Evaluate) {
  const parts = page.container.host
    .splitHtml(html)
    .map(({ kind, pieces }) => ({ kind, pieces: fill(page, pieces, evaluate) }));
  const literal = (value: unknown) => JSON.stringify(toData(requireKnown(value))) ?? 'undefined';
  return {
    text: () => parts.map(({ pieces }) => write(pieces, literal)).join(''),
    run() {
      for (const { kind, pieces } of parts) {
        const text = toScript(page, pieces);
        try {
          if (kind === 'script') runGlobally(text);
          else loadMarkup(page, text);
        } catch (error) {
          // As in a browser, an error ends only its own script, and GTM never learns of it.
          handleScriptError(page, `The script of "${page.tab.tag?.name}"`, error);
        }
      }
    },
  };
}
