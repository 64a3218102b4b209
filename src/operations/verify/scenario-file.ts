/** A run as a scenario file, which `gtmctl test` replays with no browser. */
import { dirname, relative } from 'node:path';
import { stringify } from 'yaml';
import { isObject, mapValues } from '../../model/objects.js';
import type { StepTrace } from '../../simulate/page/visit.js';
import type { Judged } from './judge/journey.js';
import { movesOf, type Move } from './replay.js';

export const RECORDED = '# Recorded by gtmctl verify.';

/** A page's `${` is text. The placeholders of secrets are put in afterwards. */
function literal(value: unknown): unknown {
  if (typeof value === 'string') return value.replaceAll('${', () => '$${');
  if (Array.isArray(value)) return value.map(literal);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, one]) => [literal(key), literal(one)]),
  );
}

/** YAML has no `undefined`, with which a push clears a key. */
function withUndefined(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withUndefined);
  if (isObject(value)) return mapValues(value, withUndefined);
  return value === undefined ? { $undefined: true } : value;
}

/** What fired is what the scenario expects, as far as that is known. */
function expectOf({ runs }: StepTrace): object | undefined {
  const unknown = runs.filter(({ outcome }) => outcome === 'unknown').map(({ tag }) => tag);
  const fired = runs
    .filter(({ outcome, tag }) => outcome === 'fired' && !unknown.includes(tag))
    .map(({ tag }) => tag);
  const times = Object.fromEntries(
    fired.map((tag) => [tag, fired.filter((one) => one === tag).length]),
  );
  const expect = {
    ...(fired.length > 0 && { times }),
    ...(unknown.length === 0 && { only: Object.keys(times) }),
  };
  return Object.keys(expect).length > 0 ? expect : undefined;
}

function scenarioOf({ journey, recording, simulated }: Judged) {
  const moves: (Move & { trace?: StepTrace })[] = simulated?.moves ?? movesOf(recording, []);
  const steps = moves
    .filter(({ read }) => !read)
    .map(({ action, stubs, trace, step }) => ({
      ...(withUndefined(action) as object),
      stubs,
      contract: journey.target && journey.steps[step]?.checksContract === false ? false : undefined,
      expect: trace && expectOf(trace),
    }));
  const { name, target, region, stubs } = journey;
  const now = new Date(recording.startedAt).toISOString();
  const given = stubs.length > 0 ? simulated?.settings.stubs : undefined;
  return { name, containers: target?.id ?? target?.name, region, now, stubs: given, steps };
}

/** `mask` takes the secrets out. */
export function scenarioFile(
  judged: readonly Judged[],
  file: string,
  mask: (data: unknown) => unknown,
): string {
  const definition = judged.find(({ journey }) => journey.target)?.journey.target?.file;
  const scenarios = judged.map(scenarioOf).filter(({ steps }) => steps.length > 0);
  const data = {
    definition: definition && relative(dirname(file), definition).replaceAll('\\', '/'),
    scenarios: mask(literal(scenarios)),
  };
  return `${RECORDED}\n${stringify(data, { aliasDuplicateObjects: false })}`;
}
