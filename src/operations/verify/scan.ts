/** Checks a site with no journey file: each page with no choice, a refusal and consent. */
import type { Browser } from '../../browser/launch.js';
import type { BrowserAction, Recording } from '../../browser/recording.js';
import { sitemapPages } from '../../browser/sitemap.js';
import { warning } from '../../model/problem.js';
import { plural } from '../../model/text.js';
import { showsBanner } from './judge/consent.js';
import { judge, type Judged, type Judging } from './judge/journey.js';
import { withoutLogin, type Journey } from './read/journey.js';

type Visitor = (journey: Journey) => Promise<Recording>;

function journeyOf(site: URL, url: string, choice?: 'accept' | 'reject'): Journey {
  const path = url.slice(site.origin.length);
  const step = (action: BrowserAction, label: string) => ({ action, label, checksContract: false });
  const load = step({ load: url }, `load ${path}`);
  // A second load shows whether the site keeps to the choice.
  const steps = choice ? [load, step({ banner: choice }, `banner ${choice}`), load] : [load];
  return { name: `${path}: ${choice ?? 'no choice'}`, site, steps, stubs: [] };
}

async function scanPage(
  site: URL,
  url: string,
  visit: Visitor,
  judging: Judging,
): Promise<Judged[]> {
  const visits: [Journey, Recording][] = [];
  const unanswered: string[] = [];
  let hasBanner = false;
  for (const choice of [undefined, 'reject', 'accept'] as const) {
    // Waiting for a banner that never comes takes long, so that is done for the first page only.
    if (choice && judging.hasBanner === false && !hasBanner) break;
    const journey = journeyOf(site, url, choice);
    const recording = await visit(journey);
    const { reason, message = '' } = recording.stopped ?? {};
    hasBanner ||= showsBanner(recording.entries) || reason === 'noButton';
    if (reason === 'noBanner' || reason === 'noButton') unanswered.push(message);
    else visits.push([journey, recording]);
    if (reason && reason !== 'noButton') break;
  }
  const judged: Judged[] = [];
  for (const [journey, recording] of visits)
    judged.push(await judge(journey, recording, { ...judging, hasBanner }));
  if (unanswered.length > 0) {
    const details = [...unanswered, 'A journey file can name its buttons in `click` steps.'];
    const message = 'What happens after a choice.';
    judged[0]?.result.notChecked.push({ check: 'consent', message, details });
  }
  return judged;
}

export async function scan(
  browser: Browser,
  site: URL,
  count: number,
  visit: Visitor,
  judging: Judging,
): Promise<Judged[]> {
  const start = new URL(withoutLogin(site));
  const pages = count > 1 ? await sitemapPages(browser, start, count) : [start.href];
  const judged: Judged[] = [];
  for (const url of pages) {
    const hasBanner = judged.length > 0 ? judged.some(({ hasBanner }) => hasBanner) : undefined;
    judged.push(...(await scanPage(site, url, visit, { ...judging, hasBanner })));
  }
  if (pages.length < count) {
    const message = `Checked ${plural(pages.length, 'page')}, not ${count}: found no more in a sitemap of ${site.origin}.`;
    judging.run.warn([warning(message, 'Name other pages by their addresses.')]);
  }
  return judged;
}
