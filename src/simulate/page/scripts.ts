/** Splits users' code at each `{{reference}}`, and notes how the reference is to be filled in. */
import { findScripts } from '../../scripting/html.js';
import { quotedRanges } from '../../scripting/javascript.js';
import { maskReferences, referencesInCode } from '../../scripting/references.js';

/** A variable is filled in as a value in code, inside a string literal, or in markup. */
export type Place = 'code' | 'string' | 'markup';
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

/** Inline scripts that a browser would run, and the markup around them. */
export function splitHtml(html: string): HtmlPart[] {
  const parts: HtmlPart[] = [];
  const addMarkup = (text: string) =>
    parts.push({ kind: 'markup', pieces: split(text, () => 'markup') });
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
