/** The scripts in Custom HTML or Custom JavaScript, parsed. Importing this loads both parsers. */
import type { Program } from 'acorn';
import { findScripts } from './html.js';
import { parseJavaScript } from './javascript.js';
import { maskReferences } from './references.js';

export type Language = 'html' | 'javascript';

export interface Script {
  /** With its references masked. */
  code: string;
  /** Add it to an offset in `code` for the offset in the whole text. */
  offset: number;
  /** Absent when the code has a syntax error. */
  program?: Program;
}

function parsed(code: string, offset: number): Script {
  const result = parseJavaScript(code, {
    allowReturnOutsideFunction: true,
    allowImportExportEverywhere: true,
  });
  return { code, offset, program: result.error ? undefined : result.program };
}

/** The scripts that a browser would run. */
export function scriptsIn(text: string, language: Language): Script[] {
  const masked = maskReferences(text);
  if (language === 'javascript') {
    // An anonymous function parses only as an expression.
    const expression = parsed(`_=${masked}`, -2);
    return [expression.program ? expression : parsed(masked, 0)];
  }
  return findScripts(text)
    .filter(({ type, hasSrc }) => type !== 'data' && !hasSrc)
    .map(({ codeStart, codeEnd }) => parsed(masked.slice(codeStart, codeEnd), codeStart));
}
