/** Judges a recording: the journey's expectations, the contract, and the checks that always run. */
import type { Policy } from '../../../browser/gate.js';
import { entriesOfKind, type Entry, type Recording } from '../../../browser/recording.js';
import { loadContract } from '../../../definition/contract.js';
import { child, type Node } from '../../../definition/node.js';
import { isGtmInternal } from '../../../model/contract.js';

import { shortPath } from '../../../report/format/style.js';
import type { JourneyResult, VerifyReport } from '../../../report/verify/result.js';
import type { StepTrace } from '../../../simulate/page/visit.js';
import { pairsOf, renamesOf } from '../../../simulate/scenario/read/names.js';
import type { Run } from '../../run.js';
import type { Deployed } from '../deployed.js';
import type { Journey } from '../read/journey.js';
import { replay, type Replay } from '../replay.js';
import { checkConsent, cookiesWithoutConsent, firstAnswerStep, showsBanner } from './consent.js';
import { judgeExpect } from './expect.js';
import { failure, notChecked, sorted, type Found } from './findings.js';
import { failedScriptsIn } from './hits.js';
import { checkPages, containersIn, runningIn } from './page.js';
import { checkRaces } from './races.js';
import { checkDuplicates, checkPersonalData } from './sent.js';
import { joined, simulatedHits, simulatedTags, traceOf } from './simulated.js';
import { differencesIn, observedRuns, type RealContainer } from './tags.js';
import { stepsOf } from './timeline.js';

export interface Judging extends Pick<VerifyReport, 'mode' | 'strict'> {
  run: Run;
  policy: Policy;

  /** `environment` is the id of the one that the site's snippet asks for, if any. */
  deployed(id: string, environment?: string): Promise<Deployed | string>;
  /** Another visit to the page has shown one. */
  hasBanner?: boolean;
}

async function checkContract(
  { target, steps }: Journey,
  entries: readonly Entry[],
  run: Run,
): Promise<Found[]> {
  const file = target?.contract;
  if (file === undefined) return [];
  const { contractChecker } = await import('../../../simulate/scenario/judge/contract.js');
  const check = await run.once(`contract:${file}`, async () =>
    contractChecker(await loadContract(file)),
  );
  const found: Found[] = [];
  for (const { data, event = '', isGtag, by, step } of entriesOfKind(entries, 'push')) {
    // As in a scenario, the contract is about what the page pushes, and not the container.
    const isContainers = by !== undefined && (by === target?.id || isGtmInternal(event));
    if (isContainers || steps[step]?.checksContract === false) continue;
    const violations = await check(isGtag ? { gtag: data as unknown[] } : { push: data });
    found.push(
      ...violations.map(({ message, details }) => failure('contract', message, details, step)),
    );
  }
  return found;
}

/** The recorded consent at the end of a step. A type that nothing sets is granted, as in GTM. */
function consentAfter(entries: readonly Entry[], step: number, expect: Node | undefined) {
  const last = entries.findLast(
    (one) => one.step <= step && (one.kind === 'consent' || one.kind === 'page'),
  );
  const unset = pairsOf(child(expect, 'consent')).map(([type]) => [type, 'granted'] as const);
  return { ...Object.fromEntries(unset), ...(last?.kind === 'consent' && last.state) };
}

/** The real container's runs. The simulator adds why a tag did not fire. */
function realTraces(
  entries: readonly Entry[],
  real: RealContainer | undefined,
  simulated?: Replay,
) {
  const runsOf = real && observedRuns(entries, real);
  return (step: number): StepTrace => {
    const { misses, runs } = traceOf(simulated, step);
    const reasons = runs.filter(({ outcome }) => outcome === 'refused' || outcome === 'held');
    const events = entriesOfKind(entries, 'push').flatMap(
      (push) => (push.step === step && !push.isLost && push.event) || [],
    );
    return { ...joined([]), events, misses, runs: [...(runsOf?.(step) ?? []), ...reasons] };
  };
}

export async function judge(journey: Journey, recording: Recording, judging: Judging) {
  const { run, mode, policy } = judging;
  const { target, steps } = journey;
  const isSimulated = mode === 'simulate';
  const finished = steps.slice(0, recording.addresses.length);
  const containers = containersIn(recording.entries);
  const hasBanner = judging.hasBanner === true || showsBanner(recording.entries);
  const firstAnswer = hasBanner ? firstAnswerStep(steps, recording.entries) : 0;
  const found = checkPages(recording, { journey, mode, hasBanner });

  const simulated = target && (await replay(journey, recording, [target], run));
  const entries = [
    ...recording.entries,
    ...(simulated && isSimulated ? simulatedHits(simulated, policy) : []),
  ];
  entries.sort((a, b) => a.step - b.step || a.time - b.time);
  let real: RealContainer | undefined;
  const id = target && containers.find((one) => one === (target.id ?? one));
  if (target && id && !isSimulated) {
    const snippet = entriesOfKind(entries, 'snippet').find(({ container }) => container === id);
    const deployed = await judging.deployed(id, snippet?.environment);
    real = {
      id,
      deployed,
      entities: typeof deployed === 'string' ? target.entities : deployed.entities,
      renames: renamesOf(target, 'tag'),
    };
  }
  const traceAt = isSimulated
    ? (step: number) => traceOf(simulated, step)
    : realTraces(entries, real, simulated);
  const entities = real?.entities ?? target?.entities ?? new Map();

  function judged(expect: Node | undefined, first: number, last: number): Found[] {
    const trace = joined(
      finished.slice(first, last + 1).map((_step, index) => traceAt(first + index)),
    );
    const soFar = entries.filter(({ step }) => step <= last);
    return judgeExpect(expect, {
      entries: soFar.filter(({ step }) => step >= first),
      earlierCookies: cookiesWithoutConsent(soFar, firstAnswer).filter(({ step }) => step < first),
      failedScripts: failedScriptsIn(soFar),
      trace: { ...trace, consent: { ...consentAfter(entries, last, expect), ...trace.consent } },
      entities,
      isSimulated,
    });
  }

  const { stopped } = recording;
  if (stopped) found.push(failure('step', stopped.message, [stopped.hint], finished.length));
  if (simulated?.stopped !== undefined)
    found.push(
      (isSimulated ? failure : notChecked)('simulator', 'The simulator could not finish.', [
        simulated.stopped,
      ]),
    );
  // Without its container every expectation on tags would fail, and hide the cause.
  const canJudge = !found.some(({ kind, check }) => kind === 'failures' && check !== 'step');
  if (canJudge) {
    for (const [step, { expect }] of finished.entries())
      found.push(...judged(expect, step, step).map((one) => ({ ...one, step })));
    if (!stopped) found.push(...judged(journey.expect, 0, steps.length));
    const failedScripts = failedScriptsIn(entries);
    if (failedScripts.length > 0)
      found.push(
        notChecked('container', 'What the scripts that did not load would send.', failedScripts),
      );
  } else if (journey.expect ?? steps.some(({ expect }) => expect))
    found.push(
      notChecked('expect', "The journey's expectations.", ['They need the container to run.']),
    );

  if (real && typeof real.deployed === 'string') {
    const why = `GTM could not be asked for the names of its tags: ${real.deployed}`;
    found.push(
      notChecked('simulator', 'Whether the container fires as the definition does.', [why]),
    );
  } else if (real && target && canJudge && simulated?.stopped === undefined) {
    const runsOf = observedRuns(entries, real);
    found.push(
      ...finished.flatMap((_step, step) =>
        differencesIn(runsOf(step), traceOf(simulated, step), target.entities, step),
      ),
    );
  }
  found.push(
    ...(await checkContract(journey, entries, run)),
    ...checkConsent(
      entries,
      simulated && isSimulated ? simulatedTags(simulated, entities) : [],
      hasBanner,
      firstAnswer,
    ),
    ...checkPersonalData(entries, journey),
    ...checkDuplicates(entries),
    ...(await checkRaces(journey, recording, simulated, run)),
  );

  const located = (at = journey.at) =>
    at ? { file: shortPath(at.file, run.cwd), line: at.line } : {};
  const findings = sorted(found, ({ at, step = -1 }) => located(at ?? steps[step]?.at));
  const result: JourneyResult = {
    name: journey.name,
    ...located(),
    site: journey.site.origin,
    containers,
    running: runningIn(entries),
    passed: findings.failures.length === 0 && !(judging.strict && findings.warnings.length > 0),
    ...findings,
    steps: stepsOf(journey, { ...recording, entries }, real, isSimulated ? simulated : undefined),
  };
  return { journey, recording, simulated, hasBanner, result };
}

export type Judged = Awaited<ReturnType<typeof judge>>;
