/**
 * From an event to the tags that run: triggers, then sequences, firing options and consent. An
 * `uncertainty` is why a tag may or may not be running. It applies to the tag's whole sequence.
 */
import type { Entity } from '../../../../model/entity.js';
import type { TagRun } from '../../visit.js';
import { startListeners } from '../triggers/listeners.js';
import type { Once, PageEvent, PageState } from '../state.js';
import { markUnfinished } from '../code/run.js';
import { startsAfterListeners } from '../container.js';
import { pushToPage } from '../data-layer/messages.js';
import { startTag } from './start.js';
import {
  advanceGroups,
  createMatcher,
  every,
  placeOf,
  type Matcher,
} from '../triggers/matching.js';
import { not, Unknown, type Truth } from '../unknown.js';

interface PendingRun {
  page: PageState;
  event: PageEvent;
  tag: Entity;
  cause: string;
  uncertainty?: Unknown;
  /** The tags whose sequences led here. */
  ancestors: string[];
  /** Ends the whole chain of sequences, which is what any stop on failure does. */
  stop(): void;
}

/** `mayHaveStopped`: why the chain may have ended on the way here. */
type Done = (succeeded: Truth, mayHaveStopped?: Unknown) => void;

function addRun(pending: PendingRun, outcome: TagRun['outcome'], cause: string) {
  const { page, event, tag, ancestors } = pending;
  const run: TagRun = { tag: tag.name, ...placeOf(page, event), outcome, cause };
  if (ancestors.length > 0) run.isSequenced = true;
  page.visitor.trace.runs.push(run);
  return run;
}

const asUnknown = (truth: Truth) => (truth instanceof Unknown ? truth : undefined);

function inSchedule({ visitor }: PageState, tag: Entity): Truth {
  if (!tag.scheduleStartMs || !tag.scheduleEndMs) return true;
  if (visitor.now === undefined) return new Unknown('it has a schedule, and the scenario no `now`');
  const { now } = visitor.clock;
  return Number(tag.scheduleStartMs) <= now && now < Number(tag.scheduleEndMs);
}

function runChecked(pending: PendingRun, done: Done): void {
  const { page, tag } = pending;
  const needs = Array.isArray(tag.consent) ? tag.consent : [];
  const granted = needs.map((type) => page.tab.consent.isGranted(type));
  const denied = needs.filter((_, index) => granted[index] === false);
  if (denied.length > 0) {
    addRun(pending, 'refused', `it needs consent for ${denied.join(' and ')}, which is denied`);
    return done(false);
  }
  const uncertainty = pending.uncertainty ?? asUnknown(every(granted));
  if (uncertainty) {
    addRun(pending, 'unknown', uncertainty.reason);
    if (!Object.hasOwn(page.visitor.stubs?.tags ?? {}, tag.name))
      markUnfinished(page, tag, uncertainty);
    return done(uncertainty);
  }
  const run = addRun(pending, 'fired', pending.cause);
  run.denied = page.tab.consent.denied();
  const unknown = page.tab.consent.unknown();
  if (unknown.length > 0) run.mayBeDenied = unknown;
  // A tag that waited for its setup tag still belongs to the event that fired it.
  const current = page.event;
  page.event = pending.event;
  run.sends = startTag(page, tag, done);
  page.event = current;
}

function runOnce(pending: PendingRun, done: Done): void {
  const { page, event, tag } = pending;
  if (tag.tagFiringOption === 'unlimited') return runChecked(pending, done);
  const isPerPage = tag.tagFiringOption === 'oncePerLoad';
  const store = isPerPage ? page.once : event.once;
  const earlier = store.get(tag.name);
  if (earlier?.uncertainty)
    return runChecked({ ...pending, uncertainty: earlier.uncertainty }, done);
  if (earlier) {
    if (isPerPage) {
      const first = earlier.result === false ? 'was refused or failed' : 'ran';
      addRun(pending, 'held', `it fires once per page, and ${first} earlier on this page`);
    }
    if (earlier.result === undefined) earlier.waiting.push(done);
    else done(earlier.result);
    return;
  }
  const once: Once = { waiting: [done], uncertainty: pending.uncertainty };
  store.set(tag.name, once);
  runChecked(pending, (result) => {
    once.result = result;
    for (const waiter of once.waiting) waiter(result);
  });
}

function runSetupOrTeardown(pending: PendingRun, role: string, name: string, done: Done): void {
  const tag = pending.page.container.tags.get(name);
  const ancestors = [...pending.ancestors, pending.tag.name];
  if (!tag || ancestors.includes(name))
    return done(new Unknown(`the ${role} tag "${name}" is missing, or part of a cycle`));
  const cause = `as the ${role} tag of "${pending.tag.name}"`;
  runSequence({ ...pending, tag, ancestors, cause }, done);
}

function runSequence(given: PendingRun, done: Done): void {
  const { page, tag } = given;
  const { setupTag, teardownTag } = tag;
  const scheduled = inSchedule(page, tag);
  if (tag.paused || !scheduled) {
    addRun(given, 'held', tag.paused ? 'it is paused' : 'the time is outside its schedule');
    page.visitor.clock.schedule(() => done(false));
    return;
  }
  const pending = { ...given, uncertainty: given.uncertainty ?? asUnknown(scheduled) };

  // A teardown tag's result replaces that of its tag.
  const main = (mayHaveStopped?: Unknown) => {
    const uncertainty = pending.uncertainty ?? mayHaveStopped;
    runOnce({ ...pending, uncertainty }, (result) => {
      if (!teardownTag) return done(result, mayHaveStopped);
      const continues = teardownTag.stopTeardownOnFailure ? result : true;
      if (!continues) return pending.stop();
      const doubt = mayHaveStopped ?? asUnknown(continues);
      const next = { ...pending, uncertainty: uncertainty ?? doubt };
      runSetupOrTeardown(next, 'teardown', teardownTag.tagName, (last, later) =>
        done(last, doubt ?? later),
      );
    });
  };
  if (!setupTag) return main();

  const { runs } = page.visitor.trace;
  const setup = `its setup tag "${setupTag.tagName}"`;
  const waiting = addRun(pending, 'held', `${setup} has not reported`);
  const stop = () => {
    waiting.cause = `a stop on failure ended the sequence of ${setup}`;
    pending.stop();
  };
  runSetupOrTeardown({ ...pending, stop }, 'setup', setupTag.tagName, (result, mayHaveStopped) => {
    runs.splice(runs.indexOf(waiting), 1);
    const continues = setupTag.stopOnSetupFailure ? result : true;
    if (continues) return main(mayHaveStopped ?? asUnknown(continues));
    addRun(pending, 'held', `${setup} failed`);
    pending.stop();
  });
}

/** A tag does not run when the page forbids any tag of its chain. */
function isAllowed(page: PageState, tag: Entity | undefined, seen: Entity[] = []): Truth {
  if (!tag || seen.includes(tag)) return true;
  if (tag.paused) return not(page.event.forbids({ type: 'paused' }));
  const linked = [tag.setupTag, tag.teardownTag].map((link) =>
    isAllowed(page, link && page.container.tags.get(link.tagName), [...seen, tag]),
  );
  return every([not(page.event.forbids(tag)), ...linked]);
}

function select(page: PageState, tag: Entity, matcher: Matcher, stop: () => void): PendingRun[] {
  const first = (names: string[] = [], onError: boolean) => {
    const matched = names.filter((name) => matcher.matches(name, onError));
    const name = matched.find((one) => matcher.matches(one, onError) === true) ?? matched[0];
    return name === undefined
      ? name
      : { name, uncertainty: asUnknown(matcher.matches(name, onError)) };
  };
  const firing = first(tag.firingTriggers, false);
  if (!firing) return [];
  const blocking = first(tag.blockingTriggers, true);
  const cause = `by the trigger "${firing.name}"`;
  const allowed = isAllowed(page, tag);
  const uncertainty = firing.uncertainty ?? blocking?.uncertainty ?? asUnknown(allowed);
  const pending = { page, event: page.event, tag, cause, uncertainty, ancestors: [], stop };
  if (blocking && !blocking.uncertainty)
    addRun(pending, 'held', `the trigger "${blocking.name}" blocks it`);
  else if (!allowed)
    addRun(pending, 'held', 'gtm.blocklist or gtm.allowlist forbids it, or a tag of its sequence');
  else return [pending];
  return [];
}

/** Starts the tags of the current event. Its callbacks run once all have reported, or on `eventTimeout`. */
export function fireTags(page: PageState): void {
  const { event, visitor } = page;
  const finish = () => event.callbacks.splice(0).forEach((callback) => callback());
  let remaining = 1;
  const done = () => {
    if (--remaining === 0) visitor.clock.schedule(finish);
  };
  const matcher = createMatcher(page);
  const tags = [...page.container.tags.values()];
  const selected = tags.flatMap((tag) => select(page, tag, matcher, done));
  remaining += selected.length;
  const groupEvent = advanceGroups(page, matcher);
  if (event.name === 'gtm.js') startListeners(page, matcher);

  // A tag that is sure to run goes first, so that a shared setup tag is not marked unknown.
  const sure = selected.filter(({ uncertainty }) => !uncertainty);
  for (const pending of sure) if (!startsAfterListeners(pending.tag)) runSequence(pending, done);
  if (groupEvent) visitor.clock.schedule(() => pushToPage(groupEvent));
  for (const pending of sure) if (startsAfterListeners(pending.tag)) runSequence(pending, done);
  for (const pending of selected) if (pending.uncertainty) runSequence(pending, done);
  done();
  const timeout = Number(event.message.eventTimeout);
  if (timeout > 0) visitor.clock.schedule(finish, timeout);
}
