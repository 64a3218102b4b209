/** Splits users' code at each `{{reference}}`, and notes how the reference is to be filled in. */
import { findScripts } from '../../scripting/html.js';
import { quotedRanges } from '../../scripting/javascript.js';
import { maskReferences, referencesInCode } from '../../scripting/references.js';

/** A variable is filled in as a value in code, inside a string literal, in markup, or in an address's query. */
export type Place = 'code' | 'string' | 'markup' | 'query';
export type Piece = string | { variable: string; place: Place };

export interface HtmlPart {
  kind: 'markup' | 'script';
  pieces: Piece[];
}

function split(text: string, placeAt: (offset: number) => Place): Piece[] {
  const pieces: Piece[] = [];
  let from = 0;
  for (const { 0: whole, 1: variable = '', index } of referencesInCode(text)) {
    pieces.push(text.slice(from, index), { variable, place: placeAt(index) });
    from = index + whole.length;
  }
  return [...pieces, text.slice(from)];
}

export function splitJavaScript(code: string): Piece[] {
  if (!code.includes('{{')) return [code];
  const quoted = quotedRanges(maskReferences(code));
  return split(code, (at) =>
    quoted.some(({ start, end }) => start <= at && at < end) ? 'string' : 'code',
  );
}

/** Markup that ends inside an address, after its `?` or `#`. */
const IN_QUERY =
  /\s(src|href)\s*=\s*("[^"?#]*[?#][^"]*|'[^'?#]*[?#][^']*|[^\s"'>?#]*[?#][^\s>]*)$/i;

/** Inline scripts that a browser would run, and the markup around them. */
export function splitHtml(html: string): HtmlPart[] {
  const parts: HtmlPart[] = [];
  const addMarkup = (text: string) => {
    const masked = maskReferences(text);
    const placeAt = (at: number) => (IN_QUERY.test(masked.slice(0, at)) ? 'query' : 'markup');
    parts.push({ kind: 'markup', pieces: split(text, placeAt) });
  };
  let from = 0;
  for (const { type, hasSrc, codeStart, codeEnd } of findScripts(html)) {
    if (hasSrc || type === 'data' || codeStart < from) continue;
    addMarkup(html.slice(from, codeStart));
    parts.push({ kind: 'script', pieces: splitJavaScript(html.slice(codeStart, codeEnd)) });
    from = codeEnd;
  }
  addMarkup(html.slice(from));
  return parts;
}
