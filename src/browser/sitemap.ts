/** Picks pages of a site from its sitemap, which the browser fetches as it would any page. */
import type { Page } from 'playwright-core';
import { decide } from './gate.js';
import type { Browser } from './launch.js';
import { siteOf } from './sites.js';

const MOST_FILES = 6;
const LONGEST_FILE = 5_000_000;
const LOCATION = /<loc>\s*(?:<!\[CDATA\[)?([^<\]\s]+)/g;

async function textAt(page: Page, url: string): Promise<string> {
  const response = await page.goto(url, { waitUntil: 'commit' }).catch(() => {});
  const text = response?.ok() ? await response.text().catch(() => '') : '';
  return text.slice(0, LONGEST_FILE);
}

/** One from each section in turn, so that a few pages show many kinds of page. */
function spread(urls: URL[]): URL[] {
  const counts = new Map<string, number>();
  const ranked = urls.map((url) => {
    const section = url.pathname.split('/')[1] ?? '';
    counts.set(section, (counts.get(section) ?? 0) + 1);
    return { url, rank: counts.get(section) ?? 0 };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ url }) => url);
}

/** `start`, and then others, up to `count` in all. */
export function sitemapPages(browser: Browser, start: URL, count: number): Promise<string[]> {
  const { policy } = browser.options;
  // A staging site's sitemap often names the production host.
  const onSite = (text: string) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url?.protocol.startsWith('http') || siteOf(url) !== siteOf(start)) return [];
    return new URL(start.origin + url.pathname + url.search);
  };
  return browser.visit({ admit: (request) => decide(request, policy) }, async (page) => {
    const robots = await textAt(page, `${start.origin}/robots.txt`);
    const named = [...robots.matchAll(/^sitemap:\s*(\S+)/gim)].flatMap(([, url = '']) =>
      onSite(url),
    );
    const files = named.length > 0 ? named : [new URL('/sitemap.xml', start)];
    let pages: URL[] = [];
    for (let index = 0; index < Math.min(files.length, MOST_FILES); index++) {
      const text = await textAt(page, String(files[index]));
      const urls = [...text.matchAll(LOCATION)].flatMap(([, url = '']) =>
        onSite(url.replaceAll('&amp;', '&')),
      );
      if (text.includes('<sitemapindex')) files.push(...urls.slice(0, MOST_FILES));
      else pages = pages.concat(urls);
    }
    return [...new Set([start, ...spread(pages)].map(String))].slice(0, count);
  });
}
