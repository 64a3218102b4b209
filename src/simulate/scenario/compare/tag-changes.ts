/** How one tag's runs differ between two replays of a step. */
import { typeInfo } from '../../../model/catalogue.js';
import type { Entity } from '../../../model/entity.js';
import { isObject } from '../../../model/objects.js';
import { listOf, plural } from '../../../model/text.js';
import { isUnknown, type StepTrace, type TagRun } from '../../page/visit.js';
import { show } from '../../template/guest/show.js';

export interface TagChange {
  /** `no longer fires` */
  effect: string;
  /** The end of the message, after the scenario and the step. It starts with its own punctuation. */
  cause?: string;
  firesBeforeConsent?: true;
}

const LONGEST_VALUE = 80;
const MOST_FIELDS = 5;

type Leaves = Map<string, unknown>;

function leavesOf(value: unknown, path: string, leaves: Leaves = new Map()): Leaves {
  if (isUnknown(value) || !(isObject(value) || Array.isArray(value)))
    return leaves.set(path, value);
  for (const [key, inner] of Object.entries(value))
    leavesOf(inner, path ? `${path}.${key}` : key, leaves);
  return leaves;
}

/** A table's rows are keyed by name. Unticked boxes are ignored, because GTM adds them by itself. */
function sentBy({ sends = {} }: TagRun, tag: Entity | undefined): Leaves {
  const leaves: Leaves = new Map();
  const tables = tag && typeInfo(tag)?.tables;
  for (const [key, value] of Object.entries(sends).sort(([a], [b]) => a.localeCompare(b))) {
    const isMain =
      /^event(SettingsTable|SettingsVariable|Parameters)$/.test(key) && isObject(value);
    if (value !== false && value !== '')
      leavesOf(value, isMain && tables && !isUnknown(value) ? '' : key, leaves);
  }
  return leaves;
}

const textOf = (value: unknown) =>
  isUnknown(value) ? '\0' : typeof value === 'string' ? value : show(value ?? undefined);

function sendChanges(was: Leaves, is: Leaves, isPublic: (text: string) => boolean): string[] {
  const shown = (value: unknown) => {
    if (isUnknown(value)) return 'an unknown value';
    return isPublic(textOf(value)) && textOf(value).length <= LONGEST_VALUE
      ? show(value)
      : undefined;
  };
  const changes = [...new Set([...is.keys(), ...was.keys()])].flatMap((path) => {
    const [old, next] = [was.get(path) ?? undefined, is.get(path) ?? undefined];
    if (textOf(old) === textOf(next)) return [];
    const field = path.split('.').every((key) => /^\d{1,3}$/.test(key) || isPublic(key))
      ? path
      : 'field';
    if (next === undefined) return `no longer sends ${field}`;
    if (old === undefined) return `now sends ${field} ${shown(next) ?? ''}`.trimEnd();
    const [from, to] = [shown(old), shown(next)];
    return from && to
      ? `now sends ${field} ${to} instead of ${from}`
      : `now sends a different ${field}`;
  });
  const more = changes.length - MOST_FIELDS;
  return more > 1 ? [...changes.slice(0, MOST_FIELDS), `changes ${more} more fields`] : changes;
}

function firingChange(before: TagRun[], after: TagRun[]): TagChange | undefined {
  const withOutcome = (runs: TagRun[], outcome: string) =>
    runs.filter((run) => run.outcome === outcome);
  const [was, is] = [withOutcome(before, 'fired'), withOutcome(after, 'fired')];
  const wasUnknown = withOutcome(before, 'unknown').length > 0;
  const isNowUnknown = withOutcome(after, 'unknown').length > 0;
  if (was.length === is.length && (wasUnknown === isNowUnknown || is.length > 0)) return undefined;
  if (is.length === 0 && isNowUnknown)
    return { effect: 'may or may not fire now', cause: ': it cannot be known offline' };
  if (is.length === 0) {
    const cause = after[0] && `: ${after[0].cause}`;
    return { effect: was.length > 0 ? 'no longer fires' : 'is now sure not to fire', cause };
  }
  if (was.length > 0)
    return { effect: `now fires ${plural(is.length, 'time')} instead of ${was.length}` };
  const denied = is[0]?.denied ?? [];
  const cause = denied.length > 0 ? `, with ${listOf(denied)} denied` : undefined;
  return withOutcome(before, 'refused').length > 0
    ? { effect: 'now fires before consent', cause, firesBeforeConsent: true }
    : { effect: 'now fires', cause };
}

/** One tag in one replay of a step. */
interface TagInStep {
  name: string;
  tag?: Entity;
  trace: StepTrace;
}

const runsOf = ({ name, trace }: TagInStep) => trace.runs.filter(({ tag }) => tag === name);

/** Without queries: they contain ids and times, and the fields that make them are compared anyway. */
function addressesOf({ name, trace }: TagInStep): string[] | undefined {
  if (trace.opaque.some(({ tag }) => tag === name)) return undefined;
  const own = trace.requests.filter(({ tag }) => tag === name);
  return own.map(({ url }) => url.replace(/[?#].*/s, ''));
}

export function tagChanges(
  was: TagInStep,
  is: TagInStep,
  isPublic: (text: string) => boolean,
): TagChange[] {
  const firing = firingChange(runsOf(was), runsOf(is));
  if (firing) return [firing];
  const [before = [], after = []] = [was, is].map((one) =>
    runsOf(one).flatMap((run) => (run.outcome === 'fired' ? [sentBy(run, one.tag)] : [])),
  );
  const sends = after.flatMap((sent, index) => sendChanges(before[index] ?? sent, sent, isPublic));
  const [from, to] = [addressesOf(was), addressesOf(is)];
  const missing = (verb: string, all: string[] = [], others = all) =>
    all
      .filter((url) => !others.includes(url))
      .map((url) => `${verb} requests ${isPublic(url) ? url : 'an address'}`);
  return [...sends, ...missing('now', to, from), ...missing('no longer', from, to)].map(
    (effect) => ({ effect }),
  );
}
