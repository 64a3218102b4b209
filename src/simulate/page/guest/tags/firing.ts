/**
 * From an event to the tags that run: triggers, then sequences, firing options and consent. A
 * `doubt` is why a tag may or may not be running; it passes down the whole sequence.
 */
import type { Entity } from '../../../../model/entity.js';
import type { TagRun } from '../../visit.js';
import { startListeners } from '../triggers/listeners.js';
import type { Once, PageEvent, PageState } from '../state.js';
import { leaveUnfinished } from '../code/run.js';
import { startTag } from './start.js';
import { advanceGroups, createMatcher, every, type Matcher } from '../triggers/matching.js';
import { Unknown, type Truth } from '../unknown.js';

interface Turn {
  page: PageState;
  event: PageEvent;
  tag: Entity;
  cause: string;
  doubt?: Unknown;
  /** The tags whose sequences led here. */
  trail: string[];
}

type Done = (succeeded: Truth) => void;

function record({ page, event, tag }: Turn, outcome: TagRun['outcome'], cause: string): TagRun {
  const run = { tag: tag.name, event: event.name, outcome, cause };
  page.visitor.trace.runs.push(run);
  return run;
}

const doubtIn = (truth: Truth) => (truth instanceof Unknown ? truth : undefined);

function inSchedule({ visitor }: PageState, tag: Entity): Truth {
  if (!tag.scheduleStartMs || !tag.scheduleEndMs) return true;
  if (visitor.now === undefined) return new Unknown('it has a schedule, and the scenario no `now`');
  const { now } = visitor.clock;
  return Number(tag.scheduleStartMs) <= now && now < Number(tag.scheduleEndMs);
}

function runChecked(turn: Turn, done: Done): void {
  const { page, tag } = turn;
  const needs = Array.isArray(tag.consent) ? tag.consent : [];
  const granted = needs.map((type) => page.consent.isGranted(type));
  const denied = needs.filter((_, index) => granted[index] === false);
  if (denied.length > 0) {
    record(turn, 'refused', `it needs consent for ${denied.join(' and ')}, which is denied`);
    return done(false);
  }
  const doubt = turn.doubt ?? doubtIn(every(granted));
  if (doubt) {
    record(turn, 'unknown', doubt.reason);
    if (!Object.hasOwn(page.visitor.stubs?.tags ?? {}, tag.name)) leaveUnfinished(page, tag, doubt);
    return done(doubt);
  }
  const run = record(turn, 'fired', turn.cause);
  run.denied = page.consent.denied();
  // A tag that waited for its setup tag still belongs to the event that fired it.
  const current = page.event;
  page.event = turn.event;
  run.sends = startTag(page, tag, done);
  page.event = current;
}

function runOnce(turn: Turn, done: Done): void {
  const { page, event, tag } = turn;
  if (tag.tagFiringOption === 'unlimited') return runChecked(turn, done);
  const isPerPage = tag.tagFiringOption === 'oncePerLoad';
  const store = isPerPage ? page.once : event.once;
  const earlier = store.get(tag.name);
  if (earlier?.doubt) return runChecked({ ...turn, doubt: earlier.doubt }, done);
  if (earlier) {
    if (isPerPage) {
      const first = earlier.result === false ? 'was refused or failed' : 'ran';
      record(turn, 'held', `it fires once per page, and ${first} earlier on this page`);
    }
    return earlier.result === undefined ? void earlier.waiting.push(done) : done(earlier.result);
  }
  const once: Once = { waiting: [done], doubt: turn.doubt };
  store.set(tag.name, once);
  runChecked(turn, (result) => {
    once.result = result;
    for (const waiter of once.waiting) waiter(result);
  });
}

function runNeighbour(turn: Turn, role: string, name: string, done: Done): void {
  const tag = turn.page.container.tags.get(name);
  const trail = [...turn.trail, turn.tag.name];
  if (!tag || trail.includes(name))
    return done(new Unknown(`the ${role} tag "${name}" is missing, or part of a cycle`));
  runSequence({ ...turn, tag, trail, cause: `as the ${role} tag of "${turn.tag.name}"` }, done);
}

function runSequence(given: Turn, done: Done): void {
  const { page, tag } = given;
  const { setupTag, teardownTag } = tag;
  const scheduled = inSchedule(page, tag);
  if (tag.paused || !scheduled) {
    record(given, 'held', tag.paused ? 'it is paused' : 'the time is outside its schedule');
    return void page.visitor.clock.schedule(() => done(false));
  }
  const turn = { ...given, doubt: given.doubt ?? doubtIn(scheduled) };

  const main = (doubt?: Unknown) =>
    runOnce({ ...turn, doubt }, (result) => {
      const goesOn = teardownTag?.stopTeardownOnFailure ? result : true;
      if (!teardownTag || !goesOn) return done(result);
      const next = { ...turn, doubt: doubt ?? doubtIn(goesOn) };
      runNeighbour(next, 'teardown', teardownTag.tagName, () => done(result));
    });
  if (!setupTag) return main(turn.doubt);

  const { runs } = page.visitor.trace;
  const waiting = record(turn, 'held', `its setup tag "${setupTag.tagName}" has not reported`);
  runNeighbour(turn, 'setup', setupTag.tagName, (result) => {
    runs.splice(runs.indexOf(waiting), 1);
    const goesOn = setupTag.stopOnSetupFailure ? result : true;
    if (goesOn) return main(turn.doubt ?? doubtIn(goesOn));
    record(turn, 'held', `its setup tag "${setupTag.tagName}" failed`);
    done(false);
  });
}

function select(page: PageState, tag: Entity, matcher: Matcher): Turn[] {
  const first = (names: string[] = [], whenBroken: boolean) => {
    const matched = names.filter((name) => matcher.matches(name, whenBroken));
    const name = matched.find((one) => matcher.matches(one, whenBroken) === true) ?? matched[0];
    return name === undefined ? name : { name, doubt: doubtIn(matcher.matches(name, whenBroken)) };
  };
  const firing = first(tag.firingTriggers, false);
  if (!firing) return [];
  const blocking = first(tag.blockingTriggers, true);
  const cause = `by the trigger "${firing.name}"`;
  const doubt = firing.doubt ?? blocking?.doubt;
  const turn = { page, event: page.event, tag, cause, doubt, trail: [] };
  if (!blocking || blocking.doubt) return [turn];
  record(turn, 'held', `the trigger "${blocking.name}" blocks it`);
  return [];
}

/** Starts the tags of the current event. Its callbacks run once all have reported, or on `eventTimeout`. */
export function fireTags(page: PageState): void {
  const { event, visitor } = page;
  const matcher = createMatcher(page);
  const turns = [...page.container.tags.values()].flatMap((tag) => select(page, tag, matcher));
  advanceGroups(page, matcher);
  if (event.name === 'gtm.js') startListeners(page, matcher);

  const finish = () => event.callbacks.splice(0).forEach((callback) => callback());
  let pending = turns.length + 1;
  const done = () => void (--pending === 0 && visitor.clock.schedule(finish));
  // A tag that is sure to run goes first, so that a shared setup tag is not left in doubt.
  for (const turn of turns) if (!turn.doubt) runSequence(turn, done);
  for (const turn of turns) if (turn.doubt) runSequence(turn, done);
  done();
  const timeout = Number(event.message.eventTimeout);
  if (timeout > 0) visitor.clock.schedule(finish, timeout);
}
