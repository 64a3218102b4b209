/** Compares what happened with an `expect`. An expectation that depends on an unknown value fails. */
import { child, entriesOf, itemsOf, plain, textOf, type Node } from '../../../definition/node.js';
import type { Entities } from '../../../model/entity.js';
import type { Location } from '../../../model/problem.js';
import { own } from '../../../model/objects.js';
import { plural } from '../../../model/text.js';
import type { StepTrace } from '../../page/visit.js';
import { consentNote, exceptionNotes, runText, whyNotFired } from './explain.js';
import { namesIn, pairsOf } from '../read/names.js';
import { checkRequest } from './requests.js';
import type { TestProblem } from '../result.js';
import { mismatches, mismatchSentence } from './subset.js';

export interface Scope {
  trace: StepTrace;
  entities: Entities;
  /** The container's name for a tag of the scenario. Undefined for one to skip. */
  tagName(written: string): string | undefined;
  /** Whether `only` is about this tag. */
  covers(tag: string): boolean;
}

const runsOf = ({ trace }: Scope, name: string, outcome: string) =>
  trace.runs.filter((run) => run.tag === name && run.outcome === outcome);

/** `wanted` is a count, or undefined for at least once. */
function checkCount(
  scope: Scope,
  tag: string,
  wanted: number | undefined,
  at: Location,
): TestProblem[] {
  const { trace, entities } = scope;
  const [fired, unknown] = [runsOf(scope, tag, 'fired'), runsOf(scope, tag, 'unknown')];
  const fail = (message: string, details: string[]) => [{ message, details, at }];
  if (wanted === undefined ? fired.length > 0 : fired.length === wanted && unknown.length === 0)
    return [];
  if (unknown.length > 0 && fired.length <= (wanted ?? 0)) {
    const message = `It is unknown ${wanted ? 'how often' : 'whether'} "${tag}" fires.`;
    return [{ message, details: unknown.map(runText), at, unknown: true }];
  }
  if (fired.length === 0) {
    const absent = ['This container does not have it. Limit the scenario with `containers`.'];
    const why = entities.has(`tag:${tag}`) ? whyNotFired(tag, trace, entities) : absent;
    return fail(`"${tag}" did not fire.`, why);
  }
  if (wanted === 0) {
    const why = fired.flatMap((run) => [
      runText(run),
      ...exceptionNotes(run, trace, entities),
      ...consentNote(run, entities),
    ]);
    return fail(`"${tag}" fired, and should not have.`, why);
  }
  const runs = trace.runs.filter((run) => run.tag === tag);
  return fail(`"${tag}" fired ${plural(fired.length, 'time')}, not ${wanted}.`, runs.map(runText));
}

/** A map is about every time the tag fired. A list has a map for each time, in order. */
function checkSends(scope: Scope, tag: string, expected: Node): TestProblem[] {
  const count = expected.is === 'list' ? expected.items.length : undefined;
  const miscounted = checkCount(scope, tag, count, expected.at);
  if (miscounted.length > 0) return miscounted;
  return runsOf(scope, tag, 'fired').flatMap((run, index) => {
    const wanted = itemsOf(expected)[index] ?? expected;
    const found = mismatches(wanted, run.sends, '');
    const message = `"${tag}" does not send what is expected on ${run.event}.`;
    const details = found.map(mismatchSentence);
    const unknown = found.every((one) => one.unknown);
    return found[0] ? [{ message, details, at: found[0].at, unknown }] : [];
  });
}

function checkState(expected: Node | undefined, actual: object, label: (key: string) => string) {
  return pairsOf(expected).flatMap(([key, value]) =>
    mismatches(value, own(actual as Record<string, unknown>, key), label(key)).map((one) => ({
      message: mismatchSentence(one),
      details: [],
      at: one.at,
      unknown: one.unknown,
    })),
  );
}

export function checkExpect(expect: Node | undefined, scope: Scope): TestProblem[] {
  const { trace } = scope;
  const named = (written: string, check: (tag: string) => TestProblem[]) => {
    const tag = scope.tagName(written);
    return tag === undefined ? [] : check(tag);
  };
  const counts = (key: string, wanted?: number) =>
    namesIn(child(expect, key)).flatMap(([name, at]) =>
      named(name, (tag) => checkCount(scope, tag, wanted, at)),
    );
  const only = child(expect, 'only');
  const allowed = namesIn(only).map(([name]) => scope.tagName(name));
  const others = [...new Set(trace.runs.map(({ tag }) => tag))].filter(
    (tag) => scope.covers(tag) && !allowed.includes(tag),
  );
  const failures = [
    ...counts('fired'),
    ...counts('notFired', 0),
    ...(only ? others.flatMap((tag) => checkCount(scope, tag, 0, only.at)) : []),
    ...entriesOf(child(expect, 'times')).flatMap(([name, count]) =>
      named(name, (tag) => checkCount(scope, tag, plain(count) as number, count.at)),
    ),
    ...entriesOf(child(expect, 'sends')).flatMap(([name, sends]) =>
      named(name, (tag) => checkSends(scope, tag, sends)),
    ),
    ...checkState(child(expect, 'consent'), trace.consent, (type) => `Consent for ${type}`),
    ...checkState(child(expect, 'variables'), trace.variables, (name) => `{{${name}}}`),
    ...itemsOf(child(expect, 'requests')).flatMap((request) => {
      const tag = textOf(child(request, 'tag'));
      const check = (from?: string) => checkRequest(request, from, trace);
      return tag === undefined ? check() : named(tag, check);
    }),
  ];
  // `fired` and `sends` each notice that a tag did not fire.
  const ids = failures.map((one) => one.message + one.details.join());
  return failures
    .filter((one, index) => ids.indexOf(one.message + one.details.join()) === index)
    .map((one) => ({ ...one, details: [...new Set([...one.details, ...trace.errors])] }));
}
