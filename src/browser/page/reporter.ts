import type { Fields, Happening, Probe } from '../recording.js';
import type { Window } from './window.js';

export interface Reporter {
  report(happening: Happening): void;
  /** With the page's title, and its answers to the probes. */
  reportWithAnswers(happening: Happening): void;
  /** A bounded copy that JSON can carry. */
  snapshot(value: unknown): unknown;
}

export function reporter(window: Window, probes: Probe[]): Reporter {
  const [DEEPEST, MOST_VALUES, LONGEST_TEXT] = [12, 20_000, 5000];
  const { document } = window;
  // The page may replace these later.
  const [stringify, now] = [JSON.stringify, Date.now];
  const answered = new Map<string, string>();
  let batch: string[] = [];
  let isAsking = false;

  function snapshot(root: unknown): unknown {
    let left = MOST_VALUES;
    function copy(value: unknown, parents: unknown[]): unknown {
      if (typeof value === 'string') return value.slice(0, LONGEST_TEXT);
      if (typeof value === 'bigint') return String(value);
      if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
      if (typeof value !== 'object' || !value)
        return typeof value === 'boolean' || value === null ? value : undefined;
      if (value instanceof window.Element) return `<${value.tagName.toLowerCase()}>`;
      if (value instanceof Date) return value.toJSON();
      if (--left < 0 || parents.length > DEEPEST || parents.includes(value) || value === window)
        return '…';
      const inner = (one: unknown) => copy(one, [...parents, value]);
      if (Array.isArray(value)) return value.slice(0, MOST_VALUES).map(inner);
      // A push clears a key with `undefined`, which JSON would drop.
      const field = (one: unknown) => (one === undefined ? { $undefined: true } : inner(one));
      return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, field(one)]));
    }
    try {
      return copy(root, []);
    } catch {
      return '…';
    }
  }

  function answer(probe: Probe): unknown {
    if ('code' in probe) return window.__gtmctl.code[probe.name]?.();
    if ('global' in probe)
      return probe.global
        .split('.')
        .reduce<unknown>((at, key) => at && (at as Fields)[key], window);
    if ('cookie' in probe) {
      const pair = document.cookie.split('; ').find((one) => one.startsWith(`${probe.cookie}=`));
      const value = pair?.slice(probe.cookie.length + 1);
      return value && probe.decode ? decodeURIComponent(value) : value;
    }
    const element =
      'selector' in probe
        ? document.querySelector(probe.selector)
        : document.getElementById(probe.elementId);
    if (probe.attribute === 'value') return element?.value ?? element?.getAttribute('value');
    if (probe.attribute) return element?.getAttribute(probe.attribute);
    return (element?.innerText || element?.textContent)?.replace(/\s+/g, ' ').trim();
  }

  function changedAnswers(): Fields {
    const changed: [string, unknown][] = [];
    // A probe's code may push.
    if (isAsking) return {};
    isAsking = true;
    for (const probe of probes) {
      let value: unknown = null;
      try {
        value = snapshot(answer(probe)) ?? null;
      } catch {
        // In GTM, a cookie that cannot be decoded is false. The other variables have no value.
        if ('cookie' in probe) value = false;
      }
      const text = stringify(value);
      if (answered.get(probe.name) !== text) changed.push([probe.name, value]);
      answered.set(probe.name, text);
    }
    isAsking = false;
    return Object.fromEntries(changed);
  }

  function report(happening: object): void {
    if (batch.push(stringify({ ...happening, time: now() })) > 1) return;
    queueMicrotask(() => {
      window.__gtmctlReport(`[${batch.join()}]`).catch(() => {});
      batch = [];
    });
  }

  return {
    snapshot,
    report,
    reportWithAnswers: (happening) =>
      report({ ...happening, title: document.title, answers: changedAnswers() }),
  };
}
