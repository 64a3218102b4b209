/** Takes a new visitor through the steps of a journey, and records what happens. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright-core';
import { UserError } from '../model/problem.js';
import { act } from './actions.js';
import { showsBanner } from './banner.js';
import { cookieRecorder } from './cookies.js';
import { decide, type Outgoing } from './gate.js';
import { firstLine, type Browser } from './launch.js';
import { Log, withoutCodes } from './log.js';
import { pageScripts } from './page/script.js';
import { StepError, type BrowserAction, type Questions, type Recording } from './recording.js';
import { watchScripts } from './scripts.js';
import { settler } from './settle.js';
import { siteOf } from './sites.js';
import { otherHit } from './vendors/index.js';

export interface BrowserStep {
  action: BrowserAction;
  /** The page's timers of up to this delay belong to the step, and are waited for. */
  timers: number;
  /** While this is true the step goes on, for a few seconds at most. */
  isWaiting?: (recording: Recording) => boolean;
}

export interface RecordOptions {
  questions: Questions;
  screenshots: boolean;
}

const LONGEST_JOURNEY = 600_000;
/** GA4 sends its batch after about five seconds. */
export const LONGEST_BATCH = 6000;
/** On top of the time that a step's own waits may take. */
const GRACE = 30_000;
const COOKIE_POLL = 50;

function longestFor({ action }: BrowserStep, timeout: number): number {
  const waits = 'fill' in action ? Object.keys(action.fill).length : 2;
  return GRACE + waits * timeout + ('wait' in action ? action.wait : 0);
}

export async function record(
  browser: Browser,
  steps: readonly BrowserStep[],
  { questions, screenshots }: RecordOptions,
): Promise<Recording> {
  const { policy, timeout, signal } = browser.options;
  let stop: (cause: Error) => void = () => {};
  const stopped = new Promise<never>((_resolve, reject) => (stop = reject));
  stopped.catch(() => {});
  const log = new Log(stop);
  const { recording } = log;
  /** Where the last `load` ended up, which a redirect may have made another site. */
  let landing: string[] = [];

  function admit(request: Outgoing) {
    const verdict = decide(request, { ...policy, hosts: [...policy.hosts, ...landing] });
    const isLoading = 'load' in (steps[log.step]?.action ?? {});
    if (isLoading && request.place === 'tab' && verdict.hits.length === 0)
      landing = [siteOf(request.url)];
    if (verdict.rewrite) recording.rewritten.push(verdict.rewrite.container);
    for (const hit of verdict.hits) log.addHit(hit);
    return verdict;
  }
  const onSocket = (url: URL) => log.addHit(otherHit({ url, type: 'socket' }));

  /** A page that hangs answers nothing, so each piece of work has a limit of its own. */
  async function within(ms: number, work: Promise<unknown>): Promise<void> {
    const left = recording.startedAt + LONGEST_JOURNEY - Date.now();
    const late =
      left < ms
        ? new StepError(`The journey took over ${LONGEST_JOURNEY / 60_000} minutes.`, 'Split it.')
        : new StepError('The page stopped responding.', 'Look for a script that never ends.');
    const timer = setTimeout(() => stop(late), Math.min(ms, left));
    await Promise.race([work, stopped]).finally(() => clearTimeout(timer));
  }

  async function drive(page: Page, context: BrowserContext): Promise<void> {
    await context.exposeBinding('__gtmctlReport', (source, json: string) => {
      if (source.frame === page.mainFrame()) log.addReport(json);
      else log.addNewTabReport(json, source.page.url());
    });
    for (const script of pageScripts(questions, policy.holdsContainers))
      await context.addInitScript(script);
    page.on('pageerror', ({ message }) =>
      log.add({ kind: 'error', message: message.slice(0, 500) }),
    );
    watchScripts(context, log);
    const settle = await settler(page, context);
    const noteCookies = cookieRecorder(context, log);
    recording.startedAt = Date.now();

    async function noteBanner(): Promise<void> {
      if (recording.entries.some(({ kind }) => kind === 'choice')) return;
      const shown = await Promise.all(context.pages().map(showsBanner));
      if (shown.includes(true)) log.add({ kind: 'banner' });
    }

    /** A cookie that is set while the step waits for its button comes before the visitor's answer. */
    async function actWatchingCookies(action: BrowserAction): Promise<void> {
      const mayAnswer = 'banner' in action || 'click' in action;
      const poll = mayAnswer
        ? setInterval(() => void noteCookies().catch(() => {}), COOKIE_POLL)
        : undefined;
      await act(page, action, timeout, (happening) => log.add(happening)).finally(() =>
        clearInterval(poll),
      );
    }

    async function capture(): Promise<void> {
      if (!screenshots) return;
      const image = await page
        .screenshot({ type: 'jpeg', quality: 60, timeout: 5000 })
        .catch(() => {});
      if (image) recording.screenshots.set(log.step, image.toString('base64'));
    }

    async function perform({ action, timers, isWaiting }: BrowserStep): Promise<void> {
      // A batch that an earlier step began takes this step's hits along.
      const since = timers === LONGEST_BATCH ? 0 : Date.now();
      await actWatchingCookies(action);
      const end = Date.now() + Math.min(LONGEST_BATCH, timeout);
      await settle({ timers, since });
      if (isWaiting?.(recording)) {
        while (isWaiting(recording) && Date.now() < end && !page.isClosed()) await sleep(25);
        await settle({ timers: 0, since });
      }
      await Promise.all([noteCookies(), noteBanner()]);
      await capture();
      if (!recording.stopped) recording.addresses.push(withoutCodes(page.url()));
    }

    try {
      for (const [index, step] of steps.entries()) {
        log.step = index;
        await within(longestFor(step, timeout), perform(step));
      }
    } catch (cause) {
      if (cause instanceof UserError) throw cause;
      const { reason, message, hint } =
        cause instanceof StepError
          ? cause
          : new StepError(`The browser gave up: ${firstLine(cause)}`, 'Run it again.');
      recording.stopped = { reason, message: withoutCodes(message), hint };
      if (reason !== 'unreachable') await capture();
      return;
    }
    // What the pages send as the visitor leaves belongs to no step, but is checked like the rest.
    log.step = steps.length;
    const leave = Promise.allSettled(context.pages().map((tab) => tab.goto('about:blank')))
      .then(() => settle({ timers: 0, since: 0 }))
      .then(noteCookies);
    await within(GRACE, leave).catch(() => {});
  }

  const interrupt = () => stop(new UserError('Interrupted.'));
  signal?.addEventListener('abort', interrupt);
  try {
    await browser.visit({ admit, onSocket }, drive);
  } finally {
    signal?.removeEventListener('abort', interrupt);
  }
  return recording;
}
