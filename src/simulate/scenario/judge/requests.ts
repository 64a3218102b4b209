/** Compares an item of `expect.requests` with the requests that the tags made. */
import { child, plain, textOf, type Node } from '../../../definition/node.js';
import { plural } from '../../../model/text.js';
import type { StepTrace } from '../../page/visit.js';
import type { TestProblem } from '../result.js';
import { mismatches, mismatchSentence } from './subset.js';

const MOST_SHOWN = 5;

function queryOf(url: string): Record<string, string> {
  const pairs = [...new URLSearchParams(/\?([^#]*)/.exec(url)?.[1])];
  return Object.fromEntries(pairs.reverse());
}

export function checkRequest(
  expected: Node,
  tag: string | undefined,
  trace: StepTrace,
): TestProblem[] {
  const start = textOf(child(expected, 'url')) ?? '';
  const [query, times] = [child(expected, 'query'), child(expected, 'times')];
  const wanted = times && (plain(times) as number);
  const isFromTag = (one: { tag: string }) => tag === undefined || one.tag === tag;
  function differenceOf(url: string): string | undefined {
    if (!url.startsWith(start)) return 'it starts differently';
    const [first] = query ? mismatches(query, queryOf(url), '') : [];
    return first?.hint ? mismatchSentence(first) : first?.text;
  }
  const made = trace.requests.filter(isFromTag);
  const matching = made.filter(({ url }) => !differenceOf(url));
  const opaque = trace.opaque.filter(isFromTag);
  const count = matching.length;
  if (wanted === undefined ? count > 0 : count === wanted && opaque.length === 0) return [];

  const { at } = expected;
  const subject = `to ${start}${query ? ' with that query' : ''}`;
  const isTooMany = count > (wanted ?? Infinity);
  const seen = (isTooMany ? matching : made).slice(0, MOST_SHOWN).map(({ tag, url }) => {
    const difference = differenceOf(url);
    return `"${tag}" requested ${url.slice(0, 300)}${difference ? `: ${difference}` : ''}`;
  });
  if (opaque.length === 0 || isTooMany) {
    const message = `There ${count === 1 ? 'was' : 'were'} ${plural(count, 'request')} ${subject}, not ${wanted ?? '1 or more'}.`;
    return [{ message, details: seen, at }];
  }
  const unseen = opaque
    .slice(0, MOST_SHOWN)
    .map((one) => `The requests of "${one.tag}" are unknown: ${one.reason}.`);
  const hint = tag === undefined ? ['Name the tag that you mean with `tag`.'] : [];
  const message = `It is unknown how many requests go ${subject}.`;
  return [{ message, details: [...seen, ...unseen, ...hint], at, unknown: true }];
}
