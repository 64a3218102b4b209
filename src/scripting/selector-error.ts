/** Whether a browser would refuse a CSS selector. css-what alone also takes jQuery's. */
import { AttributeAction, isTraversal, parse, SelectorType, type Selector } from 'css-what';

const PSEUDO_CLASSES = new Set(
  `active active-view-transition after any-link autofill before buffering checked current default
  defined dir disabled empty enabled first-child first-letter first-line first-of-type focus
  focus-visible focus-within fullscreen future has has-slotted host host-context hover in-range
  indeterminate invalid is lang last-child last-of-type link modal muted not nth-child nth-last-child
  nth-last-of-type nth-of-type only-child only-of-type open optional out-of-range past paused
  picture-in-picture placeholder-shown playing popover-open read-only read-write required root scope
  seeking stalled state target user-invalid user-valid valid visited volume-locked where`.split(
    /\s+/,
  ),
);
const IDENTIFIER = /^(--|-?[a-z_\u0080-\uffff])[\w\u0080-\uffff-]*$/i;

function tokenError(token: Selector): string | undefined {
  if (token.type === SelectorType.Attribute && token.action === AttributeAction.Not)
    return "!= is jQuery's, not CSS";
  if (token.type === SelectorType.Parent) return '< is no combinator';
  if (token.type !== SelectorType.Pseudo || token.name.startsWith('-')) return undefined;
  if (!PSEUDO_CLASSES.has(token.name)) return `browsers have no :${token.name}`;
  return token.name === 'not' && Array.isArray(token.data) ? listError(token.data) : undefined;
}

function listError(alternatives: Selector[][]): string | undefined {
  for (const tokens of alternatives) {
    if ([tokens[0], tokens.at(-1)].some((token) => token && isTraversal(token)))
      return 'a combinator needs a selector on each side';
    const reason = tokens.map(tokenError).find(Boolean);
    if (reason) return reason;
  }
  return undefined;
}

/** The parser's tokens no longer show what was quoted or escaped, so this reads the text. */
function spellingError(selector: string): string | undefined {
  const plain = selector.replace(/\\([\da-f]{1,6}\s?|[^])/gi, 'x').replace(/"[^"]*"|'[^']*'/g, 'x');
  for (const [, value = ''] of plain.matchAll(/=([^\]]*)\]/g)) {
    if (!IDENTIFIER.test(value.trim().replace(/\s+[is]$/i, '')))
      return "an attribute's value needs quotes";
  }
  const outside = plain.replace(/\[[^\]]*\]/g, '');
  if (/[#.](?![\w\u0080-\uffff-])/.test(outside)) return 'a . or # has no name after it';
  const name = /[#.]-?\d[\w-]*/.exec(outside)?.[0];
  return name && `${name} starts with a digit, which needs an escape`;
}

/** Why the selector is invalid, if it is. */
export function selectorError(selector: string): string | undefined {
  try {
    return listError(parse(selector.trim())) ?? spellingError(selector);
  } catch {
    return 'it does not parse';
  }
}
