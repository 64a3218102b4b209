import type { RecordedElement } from '../recording.js';
import type { Reporter } from './reporter.js';
import type { Element, Window } from './window.js';

/** Records what GTM's own listeners would hear: clicks, forms and changes of address. */
export function watchVisitor(window: Window, out: Reporter, selectors: string[]): void {
  function describe(element: Element): RecordedElement {
    const matches = (selector: string) => {
      try {
        return element.matches(selector);
      } catch {
        return false;
      }
    };
    const attributes = [...element.attributes].map(({ name, value }) => [
      name,
      value.slice(0, 2000),
    ]);
    return {
      tag: element.tagName.toLowerCase(),
      text: element.innerText?.trim().slice(0, 500),
      attributes: Object.fromEntries(attributes) as Record<string, string>,
      matches: Object.fromEntries(selectors.map((selector) => [selector, matches(selector)])),
    };
  }

  for (const kind of ['click', 'submit'] as const) {
    const listener = ({ target }: { target: Element }) => {
      if (!(target instanceof window.Element)) return;
      const { banner } = window.__gtmctl;
      const choice = kind === 'click' && banner.choiceOf(target);
      if (choice) out.report({ kind: 'choice', choice });
      const around = kind === 'click' && target.closest('a, area');
      const link = around && around !== target ? describe(around) : undefined;
      const isInBanner = kind === 'click' && banner.isInBanner(target);
      out.reportWithAnswers({ kind, element: { ...describe(target), link }, isInBanner });
    };
    window.addEventListener(kind, listener, true);
  }

  const { history, location } = window;
  let address = location.href;
  function moved(source: string): void {
    // GTM hears of a change to the same address too. A new fragment raises two events, for one change.
    if (source === 'hashchange' && location.href === address) return;
    address = location.href;
    const state = out.snapshot(history.state);
    out.reportWithAnswers({ kind: 'history', url: address, source, state });
  }
  for (const source of ['pushState', 'replaceState']) {
    const original = history[source] as (...args: unknown[]) => void;
    history[source] = (...args: unknown[]) => {
      original.apply(history, args);
      moved(source);
    };
  }
  for (const source of ['popstate', 'hashchange'])
    window.addEventListener(source, () => moved(source));
}
