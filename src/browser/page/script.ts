/** Puts the page's functions together into the scripts that run ahead of the site's own. */
import type { Questions } from '../recording.js';
import { bannerButtons } from './banner-buttons.js';
import { watchConsent } from './consent.js';
import { watchDataLayer, type LayerOptions } from './data-layer.js';
import { reporter } from './reporter.js';
import { watchTimers } from './timers.js';
import { watchVisitor } from './visitor.js';
import type { Recorder, Window } from './window.js';

/** An odd number, by which the timers that it causes are told from the page's. */
const EVENT_TIMEOUT = 2003;
const PARTS = { bannerButtons, watchConsent, watchDataLayer, reporter, watchTimers, watchVisitor };

function install(window: Window, parts: typeof PARTS, options: Questions & LayerOptions): void {
  const recorder = { banner: parts.bannerButtons(window), code: {} } as Recorder;
  Object.defineProperty(window, '__gtmctl', { value: recorder });
  // What these rules prefetch is the one kind of request that the browser does not stop for us.
  new window.MutationObserver((changes) => {
    for (const { addedNodes } of changes)
      for (const node of addedNodes)
        if (node.tagName === 'SCRIPT' && node.getAttribute('type') === 'speculationrules')
          node.remove();
  }).observe(window.document, { childList: true, subtree: true });
  // A banner may be in a frame. The rest is about the page itself.
  if (window.top !== window || !window.location.protocol.startsWith('http')) return;
  const out = parts.reporter(window, options.probes);
  out.report({ kind: 'page', url: window.location.href, referrer: window.document.referrer });
  recorder.hasTimer = parts.watchTimers(window, options.eventTimeout);
  parts.watchVisitor(window, out, options.selectors);
  const consent = parts.watchConsent(window, out);
  Object.assign(recorder, parts.watchDataLayer(window, out, consent, options));
}

export function pageScripts(questions: Questions, standsIn: boolean): string[] {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part.toString()}`);
  const options = JSON.stringify({ ...questions, standsIn, eventTimeout: EVENT_TIMEOUT });
  // A script each, so that one that does not parse takes no other with it.
  const code = questions.probes.flatMap((probe) =>
    'code' in probe ? `__gtmctl.code[${JSON.stringify(probe.name)}] = ${probe.code}\n` : [],
  );
  return [`(${install.toString()})(window, { ${parts.join()} }, ${options})`, ...code];
}
