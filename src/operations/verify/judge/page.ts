/** How each page loads its container, and treats its data layer. */
import {
  entriesOfKind,
  type Entry,
  type EntryOf,
  type Recording,
} from '../../../browser/recording.js';
import { siteOf } from '../../../browser/sites.js';
import { listOf } from '../../../model/text.js';
import { groupBy } from '../../../report/format/group-by.js';
import type { JourneyResult, VerifyReport } from '../../../report/verify/result.js';
import type { Journey } from '../read/journey.js';
import { isPageView, pagesOf } from '../replay.js';
import { failure, notChecked, warning, type Found } from './findings.js';

const idsOf = (entries: readonly Entry[], ...kinds: ('snippet' | 'running')[]) => [
  ...new Set(
    kinds.flatMap((kind) => entriesOfKind(entries, kind).map(({ container }) => container)),
  ),
];

export const containersIn = (entries: readonly Entry[]) => idsOf(entries, 'snippet', 'running');

export const runningIn = (entries: readonly Entry[]): JourneyResult['running'] =>
  idsOf(entries, 'running').map((id) => ({
    id,
    version: entriesOfKind(entries, 'version').find(({ container }) => container === id)?.version,
  }));

function layerProblem({ problem, name, step }: EntryOf<'layer'>): Found {
  if (problem !== 'overwritten') {
    const fix =
      problem === 'miscased'
        ? 'Spell it dataLayer.'
        : "Push to the array that the snippet's `l=` names.";
    return warning('data-layer', `The page has a "${name}", which GTM does not read.`, [fix], step);
  }
  const hint = `Write ${name} = ${name} || [], and then push. GTM loses what is in the old array, or what goes to the new one.`;
  return warning('data-layer', `The page overwrites ${name}.`, [hint], step);
}

function unrecordedTab({ url, step }: EntryOf<'newTab'>): Found {
  const why =
    'It opened in a new tab, where only hits and cookies are recorded. Give it a `load` step.';
  return notChecked('container', `The pushes and tags of ${url}.`, [why], step);
}

function loadedTwice(page: readonly Entry[]): Found[] {
  return groupBy(entriesOfKind(page, 'snippet'), ({ container }) => container).flatMap((same) => {
    const hint = 'Keep one snippet. A theme and a plugin often add one each.';
    const message = `The page loads ${same[0].container} ${same.length} times.`;
    return same[1] ? warning('loaded-twice', message, [hint], same[1].step) : [];
  });
}

function neverStarted(page: readonly Entry[]): Found[] {
  const [snippet] = entriesOfKind(page, 'snippet');
  if (!snippet || page.some(isPageView)) return [];
  const hint = "Page view triggers wait for it. Use GTM's own snippet.";
  return [warning('data-layer', 'The page never pushes gtm.js.', [hint], snippet.step)];
}

interface Context {
  journey: Journey;
  mode: VerifyReport['mode'];
  hasBanner: boolean;
}

function containerProblem(
  page: [EntryOf<'page'>, ...Entry[]],
  recording: Recording,
  context: Context,
): Found[] {
  const [{ url, step }] = page;
  const { journey, mode, hasBanner } = context;
  const wanted = journey.target?.id;
  const [asked, running] = [containersIn(page), idsOf(page, 'running')];
  const fail = (message: string, hint: string) => [failure('container', message, [hint], step)];
  if (asked.length === 0) {
    const end = page.at(-1)?.time ?? 0;
    const choice = entriesOfKind(recording.entries, 'choice').findLast(
      ({ time }) => time <= end,
    )?.choice;
    if (hasBanner && choice !== 'accept')
      return [
        notChecked(
          'container',
          `${url} loaded no GTM container.`,
          ['It may be waiting for consent.'],
          step,
        ),
      ];
    return fail(
      `${url} loads no GTM container.`,
      'Check the address, and that the page has the GTM snippet.',
    );
  }
  if (mode === 'simulate') {
    const hint =
      'Its address does not have the id, so it is not recognised. Run without --simulate.';
    if (running.length > 0)
      return fail(`${listOf(running)} ran, and could not be held back.`, hint);
    if (!wanted || asked.includes(wanted)) return [];
    const why = `The definition that ran in its place is that of ${wanted}.`;
    return [notChecked('container', `${listOf(asked)}, which the site loads.`, [why])];
  }
  if (wanted && !asked.includes(wanted))
    return fail(
      `${url} loads ${listOf(asked)}, and not ${wanted}.`,
      'Check `site` and `definition`, or pick the container with --container.',
    );
  if (wanted ? !running.includes(wanted) : running.length === 0) {
    const hint =
      "Check that it is published, that the browser can reach it, and that the page's content security policy allows it.";
    return fail(`${url} asks for ${wanted ?? listOf(asked)}, but it did not load.`, hint);
  }
  const isRewritten = (id: string) => recording.rewritten.includes(id);
  if (mode === 'environment' && !(wanted ? [wanted] : running).some(isRewritten))
    return fail(
      'The environment was not loaded: the site ran its own version.',
      "The address of the container's script must have its id.",
    );
  if (page.some(({ kind }) => kind === 'tags')) return [];
  const why = `${listOf(running)} loaded, but reported on no event.`;
  return [notChecked('container', `Which tags fire on ${url}.`, [why], step)];
}

export function checkPages(recording: Recording, context: Context): Found[] {
  const { entries, addresses } = recording;
  const pages = pagesOf(entries);
  const isOwn = ({ url, step }: EntryOf<'page'>) =>
    'load' in (context.journey.steps[step]?.action ?? {}) ||
    siteOf(new URL(url)) === siteOf(context.journey.site);
  // A page that only passes the visitor on needs no container.
  const stayedOn = pages.filter(
    ([page], index) =>
      page.step < addresses.length && pages[index + 1]?.[0].step !== page.step && isOwn(page),
  );
  return [
    ...stayedOn.flatMap((page) => containerProblem(page, recording, context)),
    ...pages.flatMap(loadedTwice),
    ...stayedOn.flatMap(neverStarted),
    ...entriesOfKind(entries, 'layer').map(layerProblem),
    ...entriesOfKind(entries, 'newTab').map(unrecordedTab),
  ];
}
