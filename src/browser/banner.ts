/** Answers a consent banner: by its own button if it has one, or else through autoconsent's rules. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Page } from 'playwright-core';
import type { Window } from './page/window.js';
import { StepError, type Choice } from './recording.js';

declare const window: Window;

const POLL = 100;

function connectAutoconsent(window: Window, rules: unknown): void {
  const recorder = window.__gtmctl;
  const config = {
    autoAction: null,
    enablePrehide: false,
    // These only hide a banner, which is no answer.
    enableCosmeticRules: false,
    isMainWorld: true,
    detectRetries: 60,
    logs: {},
  };
  recorder.autoconsent = 'looking';
  window.autoconsentSendMessage = ({ type }: { type: string }) => {
    const reply = { type: 'initResp', config, rules };
    if (type === 'init')
      queueMicrotask(() => (window.autoconsentReceiveMessage as (message: object) => void)(reply));
    if (type === 'popupFound' && recorder.autoconsent === 'looking') recorder.autoconsent = 'found';
    if (type === 'autoconsentDone') recorder.autoconsent = 'done';
    return Promise.resolve();
  };
}

let script: string | undefined;

function autoconsentScript(): string {
  const { resolve } = createRequire(import.meta.url);
  const library = join(dirname(resolve('@duckduckgo/autoconsent')), 'autoconsent.playwright.js');
  const rules = readFileSync(resolve('@duckduckgo/autoconsent/rules/rules.json'), 'utf8');
  const connect = `(${connectAutoconsent.toString()})(window, JSON.parse(${JSON.stringify(rules)}));`;
  return `${connect}\n${readFileSync(library, 'utf8')}`;
}

export const showsBanner = (page: Page) =>
  page.evaluate(() => Boolean(window.__gtmctl.banner.button('accept'))).catch(() => false);

async function clickButton(frame: Frame, choice: Choice, onAnswer: () => void): Promise<boolean> {
  const found = await frame
    .evaluateHandle((wanted) => window.__gtmctl.banner.button(wanted), choice)
    .catch(() => {});
  const button = found?.asElement();
  if (!button) return false;
  // The page's recorder notes the very moment of the click, but it does not run in frames.
  if (frame.parentFrame()) onAnswer();
  await button.click();
  return true;
}

/** Moves autoconsent on by a step, and gives where it was. */
async function advance(frame: Frame, choice: Choice, onAnswer: () => void) {
  const state = await frame.evaluate(() => window.__gtmctl.autoconsent);
  if (state === undefined) await frame.evaluate((script ??= autoconsentScript()));
  if (state !== 'found') return state;
  onAnswer();
  await frame.evaluate(
    (type) => {
      window.__gtmctl.autoconsent = 'looking';
      void (window.autoconsentReceiveMessage as (message: object) => unknown)({ type });
    },
    choice === 'accept' ? 'optIn' : 'optOut',
  );
  return state;
}

/** `onAnswer` is called just before the answer is given. */
export async function answerBanner(
  page: Page,
  choice: Choice,
  timeout: number,
  onAnswer: () => void,
) {
  const end = Date.now() + timeout;
  let answering: Frame | undefined;
  do {
    for (const frame of answering ? [] : page.frames())
      if (await clickButton(frame, choice, onAnswer)) return;
    for (const frame of answering ? [answering] : page.frames()) {
      const state = await advance(frame, choice, onAnswer).catch(() => undefined);
      // An answer often reloads the page, or removes the banner's frame.
      if (state === 'done' || (answering && state === undefined)) return;
      if (state === 'found') answering = frame;
      if (answering) break;
    }
    await sleep(POLL);
  } while (Date.now() < end);

  const hint = 'Use a `click` step with the selector of its button.';
  if (answering || (await showsBanner(page)))
    throw new StepError(`The banner offers no known way to ${choice}.`, hint, 'noButton');
  throw new StepError(
    `No consent banner appeared within ${timeout / 1000} s.`,
    'If there is one, use a `click` step with the selector of its button. If it needs another host, list that under `allow`.',
    'noBanner',
  );
}
