/** Knows when a step is over: no request is under way, no tag is running and no timer is due, in any tab. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page, Request } from 'playwright-core';
import type { Window } from './page/window.js';

declare const window: Window;

const POLL = 10;
/** A request that takes longer is a long poll or a download. */
const LONGEST_REQUEST = 3000;
const ENDLESS = ['media', 'eventsource', 'websocket'];

export interface Patience {
  /** Timers of the page up to this delay are waited for, in milliseconds. */
  timers: number;
  /** When the step began. */
  since: number;
}

export async function settler(page: Page, context: BrowserContext) {
  const underWay = new Map<Request, number>();
  let started = 0;
  context.on('request', (request) => {
    started++;
    if (!ENDLESS.includes(request.resourceType())) underWay.set(request, Date.now());
  });
  context.on('requestfinished', (request) => underWay.delete(request));
  context.on('requestfailed', (request) => underWay.delete(request));
  // The browser never reports the end of what the last page left unfinished.
  page.on('response', (response) => {
    const request = response.request();
    if (!request.isNavigationRequest() || request.frame() !== page.mainFrame()) return;
    for (const one of underWay.keys()) if (one !== request) underWay.delete(one);
  });

  // Playwright tells of a new tab only once its page has begun to arrive.
  const opening: number[] = [];
  const session = await context.newCDPSession(page);
  session.on('Page.windowOpen', () => opening.push(Date.now()));
  context.on('page', () => {
    started++;
    opening.pop();
  });
  await session.send('Page.enable');

  function isTabBusy(tab: Page, patience: Patience): Promise<boolean> {
    return (
      tab
        .evaluate(({ timers, since }) => {
          // The browser's own pages have no recorder.
          const recorder: Partial<Window['__gtmctl']> | undefined = window.__gtmctl;
          const isReporting = recorder?.check?.() === true;
          const isLoading = window.document.readyState === 'loading';
          return isReporting || isLoading || recorder?.hasTimer?.(timers, since) === true;
        }, patience)
        // It is on its way to another page.
        .catch(() => !tab.isClosed())
    );
  }

  async function isBusy(patience: Patience): Promise<boolean> {
    const busy = await Promise.all(context.pages().map((tab) => isTabBusy(tab, patience)));
    const starts = [...underWay.values(), ...opening];
    return busy.includes(true) || starts.some((at) => Date.now() - at < LONGEST_REQUEST);
  }

  return async function settle(patience: Patience): Promise<void> {
    const end = Date.now() + patience.timers + LONGEST_REQUEST;
    let quietAt: number | undefined;
    while (Date.now() < end) {
      const isQuiet = !(await isBusy(patience));
      if (isQuiet && quietAt === started) return;
      quietAt = isQuiet ? started : undefined;
      await sleep(POLL);
    }
  };
}
