/** The element of a click or a form. It has only what the step gives it: no parent or siblings. */
import type { LoneElement } from '../../../../scripting/selector.js';
import type { ElementFacts } from '../../visit.js';
import type { PageState } from '../state.js';
import { requireKnown, partialObject, throwUnknown, Unknown, type Truth } from '../unknown.js';

const elements = new WeakMap<object, LoneElement>();

/** Properties that give the attribute of their name. Without it, they depend on the kind of element. */
const REFLECTED = ['name', 'type', 'value', 'alt', 'rel', 'placeholder'];
const HAS_SOURCE = ['img', 'input', 'video', 'audio', 'iframe', 'embed'];

export function createElement(page: PageState, details: ElementFacts) {
  const { id, classes, url, target, text = '' } = details;
  const tag = details.tag?.toLowerCase();
  const named = { id, class: classes, target, [tag === 'form' ? 'action' : 'href']: url };
  const attributes = new Map(Object.entries(details.attributes ?? {}));
  for (const [name, value] of Object.entries(named))
    if (value !== undefined) attributes.set(name, value);
  const dataset = [...attributes]
    .filter(([name]) => name.startsWith('data-'))
    .map(([name, value]) => [
      name.slice(5).replace(/-(.)/g, (_, c: string) => c.toUpperCase()),
      value,
    ]);
  const { host } = page.container;
  const addressIn = (name: string) => {
    const written = attributes.get(name);
    return written === undefined ? written : host.resolveUrl(written, page.tab.url);
  };
  const isLink = tag === 'a' || tag === 'area';
  const href = isLink ? (addressIn('href') ?? '') : undefined;
  const isButton = tag === 'button' || tag === 'input';
  const hasTarget = isLink || tag === 'form' || tag === undefined;
  const classList = (attributes.get('class') ?? '').split(/\s+/).filter(Boolean);
  const isMatch = (selector: string) => requireKnown(matchesSelector(page, element, selector));
  const element: object = partialObject('element', {
    ...Object.fromEntries([...attributes].filter(([name]) => REFLECTED.includes(name))),
    ...host.parseUrl(href ?? ''),
    nodeType: 1,
    title: attributes.get('title') ?? '',
    ...(tag && { tagName: tag.toUpperCase(), nodeName: tag.toUpperCase() }),
    id: attributes.get('id') ?? '',
    className: attributes.get('class') ?? '',
    classList: Object.assign(classList, {
      contains: (name: string) => classList.includes(name),
      item: (index: number) => classList[index] ?? null,
      toString: () => attributes.get('class') ?? '',
      value: attributes.get('class') ?? '',
    }),
    href,
    src: HAS_SOURCE.includes(tag ?? '') ? addressIn('src') : undefined,
    formAction: isButton ? addressIn('formaction') : undefined,
    formTarget: isButton ? attributes.get('formtarget') : undefined,
    // A form with no action is sent to its own page.
    action:
      tag === 'form'
        ? (attributes.get('action') && addressIn('action')) || page.tab.url
        : undefined,
    target: hasTarget ? (attributes.get('target') ?? '') : undefined,
    innerText: text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, ''),
    textContent: text,
    dataset: Object.fromEntries(dataset) as object,
    getAttribute: (name: string) => attributes.get(name) ?? null,
    hasAttribute: (name: string) => attributes.has(name),
    matches: isMatch,
    closest: (selector: string) =>
      isMatch(selector) ? element : throwUnknown(`it looks for "${selector}" around the element`),
    toString: () => href ?? '[object HTMLElement]',
  });
  elements.set(element, {
    tag,
    attributes: Object.fromEntries(attributes),
    matches: details.matches,
  });
  return element as Record<string, string | undefined>;
}

/** With its white space folded, as GTM reads it. */
export function elementText(element: object): string {
  const { innerText, textContent } = element as Record<string, string | undefined>;
  const text = innerText || textContent || '';
  return text === ' ' ? text : text.trim().replace(/\xa0+|\s{2,}|\n/g, ' ');
}

export function matchesSelector(page: PageState, element: unknown, selector: string): Truth {
  const described = elements.get(element as object);
  if (!described) return false;
  return (
    page.container.host.matchSelector(described, selector) ??
    new Unknown(
      `whether the element matches "${selector}" depends on the page; say so in the step's \`matches\``,
    )
  );
}
