/** Turns a recording into a visit for the simulator, and replays it on a definition. */
import type {
  Entry,
  EntryOf,
  Fields,
  RecordedElement,
  Recording,
} from '../../browser/recording.js';

import { isGtmInternal } from '../../model/contract.js';
import { reveal } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { pageSimulator } from '../../simulate/page/simulator.js';
import type {
  Action,
  ElementFacts,
  Load,
  Settings,
  StepTrace,
  VisitStep,
} from '../../simulate/page/visit.js';
import { mapAt } from '../../simulate/scenario/read/scenario.js';
import type { Run } from '../run.js';
import { secretsIn } from '../scenarios.js';
import { answersOn, changedStubs } from './answers.js';
import type { Journey } from './read/journey.js';

/** One step of the simulator. A step of a journey makes any number of them. */
export interface Move extends VisitStep {
  /** The journey's step, from 0. */
  step: number;
  time: number;
}

export interface Replay {
  settings: Settings;
  moves: (Move & { trace: StepTrace })[];
  stopped?: string;
}

const PAGE_EVENTS = ['gtm.js', 'gtm.dom', 'gtm.load'];

/** Each starts with its `page` entry. */
export function pagesOf(entries: readonly Entry[]): [EntryOf<'page'>, ...Entry[]][] {
  const pages: [EntryOf<'page'>, ...Entry[]][] = [];
  for (const entry of entries) {
    if (entry.kind === 'page') pages.push([entry]);
    else pages.at(-1)?.push(entry);
  }
  return pages;
}

function factsOf({ tag, text, attributes, matches, link }: RecordedElement): ElementFacts {
  const hasMatches = Object.keys(matches).length > 0;
  return {
    tag,
    text: text ?? '',
    attributes,
    ...(hasMatches && { matches }),
    ...(link && { link: factsOf(link) }),
  };
}

/** `told` is the consent that the page's own commands have given so far. */
function actionOf(entry: Entry, simulated: readonly Target[], told: Fields): Action | undefined {
  switch (entry.kind) {
    case 'push': {
      const { event = '', data, isGtag, isLost, by } = entry;
      if (PAGE_EVENTS.includes(event) && !isLost) return { push: { event } };
      // The simulator makes these by itself.
      if (isLost || isGtmInternal(event) || simulated.some(({ id }) => by && by === id))
        return undefined;
      if (!isGtag) return { push: data };
      const command = data as unknown[];
      if (command[0] === 'consent' && command[1] === 'update') Object.assign(told, command[2]);
      return { gtag: command };
    }
    case 'consent': {
      // A banner's template gives consent with no push.
      const news = entry.updated.filter((type) => told[type] !== entry.state[type]);
      const update = Object.fromEntries(news.map((type) => [type, entry.state[type]]));
      Object.assign(told, update);
      return news.length > 0 ? { gtag: ['consent', 'update', update] } : undefined;
    }
    case 'click':
      return { click: factsOf(entry.element) };
    case 'submit':
      return { submit: factsOf(entry.element) };
    case 'history':
      return { history: { url: entry.url, source: entry.source, state: entry.state } };
    case 'scroll':
      return { scroll: entry.percent };
    case 'wait':
      return { wait: entry.ms };
    default:
      return undefined;
  }
}

export const isPageView = (entry: Entry) => entry.kind === 'push' && entry.event === 'gtm.js';

/** A container starts when its script is there and `gtm.js` is pushed. A site may hold either back. */
function startOf(entries: readonly Entry[]): number {
  const snippet = entries.findIndex(({ kind }) => kind === 'snippet');
  // A first-party loader may hide the id, and is known only once it runs.
  if (snippet < 0 && !entries.some(({ kind }) => kind === 'running')) return -1;
  return Math.max(snippet, entries.findIndex(isPageView));
}

/** Whatever is pushed until the page has loaded is part of its `load`, in its true order. */
function movesOfPage(
  [page, ...entries]: [EntryOf<'page'>, ...Entry[]],
  targets: readonly Target[],
): Move[] {
  const load: Load = { url: page.url };
  if (page.referrer) load.referrer = page.referrer;
  // Each with the index of its entry.
  const messages: { message: unknown; event?: string; index: number }[] = [];
  const moves: (Move & { index: number })[] = [];
  const told: Fields = {};
  let isLoading = true;
  const start = startOf(entries);

  for (const [index, entry] of entries.entries()) {
    const { step, time } = entry;
    if (index === start) moves.push({ action: { load }, step, time, index });
    const action = actionOf(entry, targets, told);
    if (!action) continue;
    const event = entry.kind === 'push' ? entry.event : undefined;
    const isMessage = 'push' in action || 'gtag' in action;

    const [first] = moves;
    isLoading &&= !first || (isMessage && step === first.step);
    if (isLoading && isMessage) {
      messages.push({
        message: 'gtag' in action ? { $gtag: action.gtag } : action.push,
        event,
        index,
      });
      if (entry.title) load.title = entry.title;
      if (first) first.time = time;
      isLoading = event !== 'gtm.load';
    } else if (!PAGE_EVENTS.includes(event ?? '')) {
      if (first) moves.push({ action, step, time, index });
    } else if (!isPageView(entry) && !messages.some((one) => one.event === event)) {
      // The simulator raises it within the load, even if the address changed before it.
      messages.push({ message: { event }, event, index });
    }
  }

  const [answersAt, stubsFor] = [answersOn(entries, start, targets), changedStubs()];
  return moves.map(({ index, ...move }) => {
    const stubs = stubsFor(answersAt(index));
    if ('load' in move.action)
      load.dataLayer = messages.flatMap(({ message, index: at }) => {
        const $stubs = stubsFor(answersAt(at));
        return $stubs ? [{ $stubs }, message] : [message];
      });
    return { ...move, stubs };
  });
}

export const movesOf = ({ entries }: Recording, targets: readonly Target[]): Move[] =>
  pagesOf(entries).flatMap((page) => movesOfPage(page, targets));

/** `targets` are the containers that each page loads, in order. */
export async function replay(
  journey: Journey,
  recording: Recording,
  targets: readonly Target[],
  run: Run,
): Promise<Replay> {
  const recorded = movesOf(recording, targets);
  const start = recorded[0]?.step ?? Infinity;
  // Each step ends with a move that does nothing, to read what its `expect` asks for.
  const moves = journey.steps.flatMap(({ expect }, step): Move[] => {
    const ofStep = recorded.filter((move) => move.step === step);
    const expects = [expect, step === journey.steps.length - 1 ? journey.expect : undefined];
    const keys = (key: string) => expects.flatMap((one) => Object.keys(mapAt(one, key)));
    const read = { variables: keys('variables'), consent: keys('consent') };
    const isRead = step >= start && read.variables.length + read.consent.length > 0;
    const time = ofStep.at(-1)?.time ?? 0;
    return isRead ? [...ofStep, { action: { wait: 0 }, read, step, time }] : ofStep;
  });
  const stubbed = (kind: string) =>
    Object.fromEntries(journey.stubs.flatMap((one) => Object.entries(mapAt(one, kind))));
  const stubs = { variables: stubbed('variables'), tags: stubbed('tags') } as Settings['stubs'];
  const settings = { region: journey.region, now: recording.startedAt, stubs };
  const simulate = run.once(
    `simulator:${JSON.stringify(targets.map(({ file, id, name }) => [file, id, name]))}`,
    () =>
      pageSimulator(
        targets.map((one) => ({ entities: reveal(one, secretsIn(one, run)), id: one.id })),
      ),
  );
  const { steps, stopped } = await simulate({ ...settings, steps: moves });
  return {
    settings,
    stopped,
    moves: steps.map((trace, index) => ({ ...(moves[index] as Move), trace })),
  };
}
