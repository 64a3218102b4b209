/** `{{Variable}}` references in code, which no parser understands. */
import { VARIABLE_REFERENCE } from '../model/references.js';

// A name cannot hold a colon or a semicolon, so such braces belong to the script itself.
const isReference = (text: string) => !/[:;]/.test(text);

export const referencesInCode = (code: string) =>
  [...code.matchAll(VARIABLE_REFERENCE)].filter(([text]) => isReference(text));

/** Replaces references and secrets by identifiers of the same length, so that offsets stay right. */
export function maskReferences(code: string): string {
  const mask = (text: string) => '_'.repeat(text.length);
  return code
    .replace(/\$\{env:\w+\}/g, mask)
    .replace(VARIABLE_REFERENCE, (text) => (isReference(text) ? mask(text) : text));
}
