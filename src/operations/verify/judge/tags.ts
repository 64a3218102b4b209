/** What the real container reported of its tags, as the traces that scenarios are judged on. */
import {
  entriesOfKind,
  type Entry,
  type EntryOf,
  type TagStatus,
} from '../../../browser/recording.js';
import { referencedTrigger } from '../../../model/built-ins.js';
import { ofKind, type Entities, type Entity } from '../../../model/entity.js';
import { plural } from '../../../model/text.js';
import type { StepTrace, TagRun } from '../../../simulate/page/visit.js';
import { runText, whyNotFired } from '../../../simulate/scenario/judge/explain.js';
import type { Deployed } from '../deployed.js';
import { pagesOf } from '../replay.js';
import { difference, type Found } from './findings.js';

/** A container says which tags ran, and nothing of what is in them. */
export const SIMULATED_KEYS = ['sends', 'variables', 'requests'];
export const TAG_KEYS = ['fired', 'notFired', 'only', 'times', ...SIMULATED_KEYS];

/** These depend on time or on the layout of the page, which the simulator does not follow. */
const NOT_COMPARED = /^gtm\.(init|timer|scrollDepth|elementVisibility|video|pageError)/;

export interface RealContainer {
  id: string;
  /** Or else why GTM could not be asked. */
  deployed: Deployed | string;
  /** Of the deployed version if that is known, and else of the definition. */
  entities: Entities;
  /** Old name → new name, for the tags that the definition has renamed. */
  renames: ReadonlyMap<string, string>;
}

/** Undefined for the listeners that GTM adds to a container as tags. */
export function tagName({ id, name }: TagStatus, deployed?: Deployed | string): string | undefined {
  return typeof deployed === 'object' ? deployed.names.get(id) : name;
}

function startsEarly({ firingTriggers = [], paused }: Entity, entities: Entities): boolean {
  const typeOf = (name: string) => entities.get(`trigger:${referencedTrigger(name)}`)?.type ?? '';
  return (
    !paused &&
    firingTriggers.some(
      (name) =>
        /^(Consent )?Initialization - /.test(name) || /^(init|consentInit)$/.test(typeOf(name)),
    )
  );
}

/** The runs of each step. A tag that may have run unseen has an unknown one. */
export function observedRuns(entries: readonly Entry[], real: RealContainer) {
  const { id, deployed, entities, renames } = real;
  const reports = entriesOfKind(entries, 'tags').filter(({ container }) => container === id);
  const reported = new Set(reports.map(({ push }) => push));
  const named = new Set(reports.flatMap(({ tags }) => tags.map((tag) => tagName(tag, deployed))));
  const tags = ofKind(entities, 'tag');
  const early = tags.filter((tag) => startsEarly(tag, entities));
  const unreported = pagesOf(entries)
    .filter((page) => entriesOfKind(page, 'running').some(({ container }) => container === id))
    .flatMap((page) => {
      const pushes = entriesOfKind(page, 'push').filter(({ event, isLost }) => event && !isLost);
      // A container starts once, and ignores a second `gtm.js`.
      const start = pushes.find(({ event }) => event === 'gtm.js');
      return pushes.filter((push) => push.event !== 'gtm.js' || push === start);
    })
    .filter((push) => !reported.has(push.id));

  const unknown = (names: (string | undefined)[], event: string, cause: string) =>
    names.flatMap((tag): TagRun[] => (tag ? [{ tag, event, outcome: 'unknown', cause }] : []));
  const all = tags.filter(({ paused }) => !paused).map(({ name }) => name);
  function runsOf({ event, tags: statuses }: EntryOf<'tags'>): TagRun[] {
    const fired = statuses.flatMap((status): TagRun[] => {
      const tag = tagName(status, deployed);
      return tag
        ? [
            {
              tag,
              event,
              outcome: 'fired',
              cause: `in the browser, with the status ${status.status}`,
            },
          ]
        : [];
    });
    const linked = early.flatMap((tag) => [
      tag.name,
      tag.setupTag?.tagName,
      tag.teardownTag?.tagName,
    ]);
    const isNameless = typeof deployed === 'string' && statuses.some(({ name }) => !name);
    return [
      ...fired,
      ...unknown(
        event === 'gtm.js' ? linked : [],
        'gtm.init',
        'GTM does not report its initialization events',
      ),
      ...unknown(
        isNameless ? all.filter((name) => !named.has(name)) : [],
        '',
        'the container gives only tag ids, and GTM could not be asked for their names',
      ),
    ];
  }
  // A journey uses the definition's name for a tag, also while that name is not yet deployed.
  function underNewName(run: TagRun): TagRun {
    const tag = renames.get(run.tag);
    return tag === undefined || entities.has(`tag:${tag}`) ? run : { ...run, tag };
  }
  return (step: number): TagRun[] =>
    [
      ...reports.filter((report) => report.step === step).flatMap(runsOf),
      ...unreported
        .filter((push) => push.step === step)
        .flatMap(({ event = '' }) =>
          unknown(all, event, 'the container did not report on that event'),
        ),
    ].map(underNewName);
}

/** Where the real container and the simulator fired a tag a different number of times in a step. */
export function differencesIn(
  real: TagRun[],
  simulated: StepTrace,
  entities: Entities,
  step: number,
): Found[] {
  const names = new Set([...real, ...simulated.runs].map(({ tag }) => tag));
  return [...names].flatMap((tag) => {
    const [seen = [], expected = []] = [real, simulated.runs].map((runs) =>
      runs.filter((run) => run.tag === tag && !NOT_COMPARED.test(run.event)),
    );
    if ([...seen, ...expected].some(({ outcome }) => outcome === 'unknown')) return [];
    const fired = expected.filter(({ outcome }) => outcome === 'fired');
    if (seen.length === fired.length) return [];
    let why = fired.length > 0 ? fired.map(runText) : whyNotFired(tag, simulated, entities);
    if (!entities.has(`tag:${tag}`)) why = ['The definition does not have it.'];
    const message = `"${tag}" fired ${plural(seen.length, 'time')} in the browser, and ${plural(fired.length, 'time')} in the simulator.`;
    return difference(
      'simulator',
      message,
      why.map((one) => `Simulator: ${one}`),
      step,
    );
  });
}
