/** Text from a contract in generated code. It stays text, also when the module is inlined in HTML. */
import { printable, unicodeEscape } from '../../model/text.js';

export const quoted = (text: string) =>
  JSON.stringify(text).replace(/[<\u2028\u2029]/g, unicodeEscape);

/** Data goes through JSON.parse, because a literal's `__proto__` key would set its prototype. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  const json = JSON.stringify(value);
  return typeof value === 'object' && value !== null ? `JSON.parse(${quoted(json)})` : json;
}

/** It cannot close the comment, or be a directive such as `@ts-ignore`. */
export function docComment(text: unknown, indent: string): string {
  if (typeof text !== 'string' || text.trim() === '') return '';
  const safe = printable(text.trim().replace(/\s+/g, ' '))
    .replaceAll('*/', '*\\/')
    .replaceAll('</', '<\\/');
  return `${indent}/** ${safe.replaceAll('@', '\\@')} */\n`;
}

/** In the module's source, types stand between « and ». */
export const asTypeScript = (source: string) => source.replace(/[«»]/g, '');
export const asJavaScript = (source: string) => source.replace(/«[^»]*»/g, '');
