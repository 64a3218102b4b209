/** Starts a browser from which no request leaves unasked. */
import { createRequire } from 'node:module';
import type { BrowserContext, Page } from 'playwright-core';
import { UserError } from '../model/problem.js';
import type { Env } from '../model/secrets.js';
import type { Policy } from './gate.js';
import { intercept, type Gatekeeper } from './intercept.js';
import { refuseSockets } from './sockets.js';

export interface BrowserOptions {
  executable: string;
  env: Env;
  policy: Policy;
  /** For a site behind HTTP authentication. */
  login?: { username: string; password: string; origin: string };
  /** For a page to load, or an element or a banner to appear, in milliseconds. */
  timeout: number;
  signal?: AbortSignal;
}

type Watcher = Pick<Gatekeeper, 'admit'> & { onSocket?(url: URL): void };

export interface Browser {
  options: BrowserOptions;
  /** A new visitor, with one tab. One at a time: a request does not say whose it is. */
  visit<T>(watcher: Watcher, use: (page: Page, context: BrowserContext) => Promise<T>): Promise<T>;
}

export const firstLine = (cause: unknown) =>
  (cause instanceof Error ? cause.message : String(cause))
    .split('\n')[0]
    ?.replace(/^\w+\.\w+: (Error: )?/, '') ?? '';

async function start({ executable, env }: BrowserOptions, args: string[]) {
  const extra =
    env.GTMCTL_BROWSER_ARGS?.trim()
      .split(/\s+(?=--)/)
      .filter(Boolean) ?? [];
  // An import takes twice as long, since Node first scans the whole library for its exports.
  const { chromium } = createRequire(import.meta.url)(
    'playwright-core',
  ) as typeof import('playwright-core');
  try {
    return await chromium.launch({
      executablePath: executable,
      // Some banners hide from a browser that says it is automated.
      args: [...args, '--disable-blink-features=AutomationControlled', ...extra],
      timeout: 60_000,
      // Playwright would close the browser at once, and release the requests that are held.
      handleSIGINT: false,
      handleSIGTERM: false,
    });
  } catch (cause) {
    const missing = /error while loading shared libraries: [^:]+/.exec(String(cause))?.[0];
    throw new UserError(
      `The browser ${executable} did not start: ${missing ?? firstLine(cause)}.`,
      'Name a Chrome, Edge or Chromium that runs here with --browser or GTMCTL_BROWSER.',
    );
  }
}

export async function withBrowser<T>(
  options: BrowserOptions,
  use: (browser: Browser) => Promise<T>,
): Promise<T> {
  const { policy, env, login, timeout, signal } = options;
  let current: (Watcher & Gatekeeper) | undefined;
  const sockets = policy.sendHits
    ? undefined
    : await refuseSockets(policy.hosts, env, (url) => current?.onSocket?.(url));
  let browser: Awaited<ReturnType<typeof start>> | undefined;
  try {
    const started = (browser = await start(options, sockets?.args ?? []));
    const session = await started.newBrowserCDPSession();
    await intercept(session, () => current);
    const { userAgent } = await session.send('Browser.getVersion');

    const visit: Browser['visit'] = async (watcher, useTab) => {
      if (signal?.aborted) throw new UserError('Interrupted.');
      const context = await started.newContext({
        // Vendors and banners pass over a headless browser.
        userAgent: userAgent.replace('HeadlessChrome', 'Chrome'),
        viewport: { width: 1280, height: 800 },
        httpCredentials: login,
        acceptDownloads: false,
      });
      context.setDefaultTimeout(timeout);
      try {
        const page = await context.newPage();
        const tab = await context.newCDPSession(page);
        current = { ...watcher, tab: (await tab.send('Target.getTargetInfo')).targetInfo.targetId };
        return await useTab(page, context);
      } finally {
        current = undefined;
        await context.close();
      }
    };
    return await use({ options, visit });
  } finally {
    await browser?.close();
    sockets?.close();
  }
}
