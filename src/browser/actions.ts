/** Does what a step says, and says plainly why it could not. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import { answerBanner } from './banner.js';
import { firstLine } from './launch.js';
import type { Window } from './page/window.js';
import { StepError, type BrowserAction, type Happening } from './recording.js';

declare const window: Window;

const LONGEST_LOAD = 10_000;

const isTimeout = (cause: unknown) => cause instanceof Error && cause.name === 'TimeoutError';

async function load(page: Page, url: string, timeout: number): Promise<void> {
  const response = await page.goto(url, { waitUntil: 'domcontentloaded' }).catch((cause) => {
    const why = isTimeout(cause)
      ? `no answer within ${timeout / 1000} s`
      : firstLine(cause).replace(/ at http.*/, '');
    const hint = 'Check the address, and that the site is up and can be reached from here.';
    throw new StepError(`${url} could not be loaded: ${why}.`, hint, 'unreachable');
  });
  const status = response?.status() ?? 200;
  // A page that is not found is still a page, and may be the one under test.
  if (status >= 400 && status !== 404) {
    const login = 'Put the login in the address: https://user:${env:PASSWORD}@host.';
    const hint = status === 401 ? login : 'Check that the page opens in your own browser.';
    throw new StepError(`${url} answered with status ${status}.`, hint);
  }
  // One slow image is no reason to give up on the page.
  const hasLoaded = () => window.document.readyState === 'complete';
  const end = Date.now() + Math.min(timeout, LONGEST_LOAD);
  while (Date.now() < end && !(await page.evaluate(hasLoaded).catch(() => false))) await sleep(15);
}

async function onElement(
  page: Page,
  selector: string,
  use: (element: Locator) => Promise<unknown>,
) {
  const all = page.locator(selector);
  try {
    await use(all.filter({ visible: true }).first());
  } catch (cause) {
    const where = page.url();
    if (!isTimeout(cause))
      throw new StepError(
        `"${selector}" cannot be used: ${firstLine(cause)}`,
        'Check the selector.',
      );
    if ((await all.count()) === 0) {
      const hint =
        'Check the selector. If the page needs another host to show it, list that under `allow`.';
      throw new StepError(`Nothing matches "${selector}" on ${where}.`, hint);
    }
    const hint = 'If a banner covers it, answer that first with a `banner` step.';
    throw new StepError(`"${selector}" is hidden, disabled or covered on ${where}.`, hint);
  }
}

async function fill(field: Locator, value: string): Promise<unknown> {
  const kind = await field.evaluate((element: { type?: string }) => element.type ?? '');
  if (kind.startsWith('select')) return field.selectOption(value);
  if (kind === 'checkbox' || kind === 'radio') return field.setChecked(value !== 'false');
  return field.fill(value);
}

/** Until the bottom of the window is at that percentage of the page, which is how GTM measures. */
function scrollTo(percent: number): Promise<void> {
  const { scrollHeight } = window.document.documentElement;
  const top = Math.ceil((scrollHeight * percent) / 100) - window.innerHeight;
  window.scrollTo({ top, behavior: 'instant' });
  return new Promise((resolve) => window.requestAnimationFrame(resolve));
}

export async function act(
  page: Page,
  action: BrowserAction,
  timeout: number,
  note: (happening: Happening) => void,
): Promise<void> {
  if ('load' in action) await load(page, action.load, timeout);
  else if ('click' in action) await onElement(page, action.click, (element) => element.click());
  else if ('push' in action) await page.evaluate((data) => window.__gtmctl.push(data), action.push);
  else if ('banner' in action) {
    const choice = action.banner;
    await answerBanner(page, choice, timeout, () => note({ kind: 'choice', choice }));
  } else if ('fill' in action) {
    for (const [selector, value] of Object.entries(action.fill))
      await onElement(page, selector, (field) => fill(field, value));
  } else if ('scroll' in action) {
    note({ kind: 'scroll', percent: action.scroll });
    await page.evaluate(scrollTo, action.scroll);
  } else {
    note({ kind: 'wait', ms: action.wait });
    await sleep(action.wait);
  }
}
