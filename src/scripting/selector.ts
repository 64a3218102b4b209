/** Matches CSS selectors against one element whose place in the page is not known. */
import { AttributeAction, isTraversal, parse, SelectorType, stringify } from 'css-what';
import type { AttributeSelector, Selector } from 'css-what';
import { own } from '../model/objects.js';

export interface LoneElement {
  tag?: string;
  attributes: Record<string, string>;
  /** Given answers, by selector. */
  matches?: Record<string, boolean>;
}

/** Undefined when the answer depends on the rest of the page. */
type Match = boolean | undefined;

/** An invalid selector has no alternatives, and so matches nothing. */
function parseSelector(selector: string): Selector[][] {
  try {
    return parse(selector);
  } catch {
    return [];
  }
}

function matchAttribute({ attributes }: LoneElement, selector: AttributeSelector): Match {
  const fold = (text: string) => (selector.ignoreCase === true ? text.toLowerCase() : text);
  const actual = own(attributes, selector.name);
  if (actual === undefined) return false;
  const [value, wanted] = [fold(actual), fold(selector.value)];
  const { action } = selector;
  if (action === AttributeAction.Exists) return true;
  if (action === AttributeAction.Equals) return value === wanted;
  if (action === AttributeAction.Hyphen) return `${value}-`.startsWith(`${wanted}-`);
  if (wanted === '') return false;
  if (action === AttributeAction.Element) return value.split(/\s+/).includes(wanted);
  if (action === AttributeAction.Start) return value.startsWith(wanted);
  if (action === AttributeAction.End) return value.endsWith(wanted);
  return action === AttributeAction.Any ? value.includes(wanted) : undefined;
}

function matchToken(element: LoneElement, token: Selector): Match {
  if ('namespace' in token && token.namespace !== null) return undefined;
  if (token.type === SelectorType.Universal) return true;
  if (token.type === SelectorType.Tag)
    return element.tag === undefined ? undefined : element.tag === token.name.toLowerCase();
  // `[a!=b]` is jQuery's, not CSS.
  if (token.type === SelectorType.Attribute && token.action !== AttributeAction.Not)
    return matchAttribute(element, token);
  if (token.type !== SelectorType.Pseudo || token.name !== 'not') return undefined;
  const inner = Array.isArray(token.data) ? matchAlternatives(element, token.data) : undefined;
  return inner === undefined ? undefined : !inner;
}

function matchAlternatives(element: LoneElement, alternatives: Selector[][]): Match {
  if (alternatives.length === 0) return false;
  const given = Object.entries(element.matches ?? {}).find(
    ([selector]) => stringify(parseSelector(selector)) === stringify(alternatives),
  );
  if (given) return given[1];
  // What comes before the last combinator is about other elements. The combinator gives undefined.
  const results = alternatives.map((tokens) =>
    tokens
      .slice(Math.max(tokens.findLastIndex(isTraversal), 0))
      .map((token) => matchToken(element, token)),
  );
  if (results.some((matches) => matches.every(Boolean))) return true;
  return results.every((matches) => matches.includes(false)) ? false : undefined;
}

export const matchSelector = (element: LoneElement, selector: string): Match =>
  matchAlternatives(element, parseSelector(selector.trim()));
