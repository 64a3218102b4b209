import { parse, parseExpressionAt } from 'acorn';
import { VARIABLE_REFERENCE } from '../state/references.js';

const OPTIONS = { ecmaVersion: 'latest' } as const;

/** The check on write is shallow: syntax errors are left to the compiler. */
export function looksLikeFunction(code: string): boolean {
  return /\bfunction\b|=>/.test(code) && /\breturn\b|=>/.test(code);
}

/** Whether the code of a Custom JavaScript variable is one expression. */
export function compiles(code: string): boolean {
  const source = code.replace(VARIABLE_REFERENCE, '_');
  try {
    const { end } = parseExpressionAt(source, 0, { ...OPTIONS, preserveParens: true });
    return parse(source.slice(end), OPTIONS).body.every(({ type }) => type === 'EmptyStatement');
  } catch {
    return false;
  }
}
