/** CSS selectors, as far as one element with no surroundings can answer them. */
import { own } from '../template/guest/values.js';
import { Unknown, type Truth } from './guest/unknown.js';

export interface Described {
  tag?: string;
  attributes: Map<string, string>;
  matches?: Record<string, boolean>;
}

export const wordsOf = (text = '') => text.split(/\s+/).filter(Boolean);

const TOKEN =
  /\[(?:"[^"]*"|'[^']*'|[^\]])*\]|\((?:[^()]|\([^()]*\))*\)|:not\((?:[^()]|\([^()]*\))*\)|[#.:]*(?:[\w\u0080-\uffff-]|\\.)+|\s*[,>+~]\s*|\s+|./g;
const ATTRIBUTE =
  /^\[\s*([\w-]+)\s*(?:([~^$*]?)=\s*(?:"([^"\\]*)"|'([^'\\]*)'|([\w-]+))\s*(i)?\s*)?\]$/;
/** An id or a class. An escape by number, such as `\31`, is not read. */
const NAMED = /^[#.](?:[^\\]|\\[^\da-f])+$/i;

/** One simple selector. Undefined when the element alone cannot tell. */
function matchesToken(described: Described, token: string): boolean | undefined {
  const { tag, attributes } = described;
  if (token === '*') return true;
  if (/^[a-z][\w-]*$/i.test(token)) return tag === undefined ? tag : tag === token.toLowerCase();
  if (NAMED.test(token)) {
    const name = token.slice(1).replace(/\\(.)/g, '$1');
    if (token.startsWith('#')) return attributes.get('id') === name;
    return wordsOf(attributes.get('class')).includes(name);
  }
  if (token.startsWith(':not(')) {
    const inner = matches(described, token.slice(5, -1));
    return inner instanceof Unknown ? undefined : !inner;
  }
  const [, name, operator, double, single, bare, anyCase] = ATTRIBUTE.exec(token) ?? [];
  if (name === undefined) return undefined;
  const [value, wanted = ''] = [attributes.get(name), double ?? single ?? bare].map((text) =>
    anyCase ? text?.toLowerCase() : text,
  );
  if (value === undefined || operator === undefined) return value !== undefined;
  if (operator === '') return value === wanted;
  if (wanted === '') return false;
  if (operator === '~') return wordsOf(value).includes(wanted);
  if (operator === '*') return value.includes(wanted);
  return operator === '^' ? value.startsWith(wanted) : value.endsWith(wanted);
}

const isBalanced = (token: string) => !/^[#.:[\]()]$/.test(token);

export function matches(described: Described, selector: string): Truth {
  const tokens: string[] = selector.trim().match(TOKEN) ?? [];
  if (!tokens.every(isBalanced)) return false;
  const stated = own(described.matches, selector);
  if (typeof stated === 'boolean') return stated;

  // Of each alternative, only the last compound is about the element itself.
  const alternatives: (boolean | undefined)[][] = [[]];
  for (const token of tokens) {
    if (token.trim() === ',') alternatives.push([]);
    else if (/^[\s>+~]+$/.test(token)) alternatives.splice(-1, 1, [undefined]);
    else alternatives.at(-1)?.push(matchesToken(described, token));
  }
  if (alternatives.some((parts) => parts.length === 0)) return false;
  if (alternatives.some((parts) => parts.every(Boolean))) return true;
  if (alternatives.every((parts) => parts.includes(false))) return false;
  return new Unknown(
    `whether the element matches "${selector}" depends on the page; say so in the step's \`matches\``,
  );
}
