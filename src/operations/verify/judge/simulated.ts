/** What a replay in the simulator adds to a recording. */
import { decide, type Policy } from '../../../browser/gate.js';
import type { Entry } from '../../../browser/recording.js';
import type { StepTrace } from '../../../simulate/page/visit.js';
import { joinSteps } from '../../../simulate/scenario/judge/scenario.js';
import type { Replay } from '../replay.js';

const RESOURCE_TYPES = { pixel: 'Image', script: 'Script', iframe: 'Document' };
const NOTHING: StepTrace = {
  events: [],
  runs: [],
  misses: [],
  requests: [],
  opaque: [],
  races: [],
  errors: [],
  variables: {},
  consent: {},
};

export const joined = (traces: StepTrace[]) => joinSteps([NOTHING, ...traces]);

export const traceOf = (replay: Replay | undefined, step: number) =>
  joined(replay?.moves.filter((move) => move.step === step).map(({ trace }) => trace) ?? []);

/** The requests of simulated tags that would have been held back as hits. */
export function simulatedHits({ moves }: Replay, policy: Policy): Entry[] {
  return moves.flatMap(({ trace, step, time }) =>
    trace.requests.flatMap(({ tag, kind, url: written }) => {
      const address = written.replace(/^\/\//, 'https://');
      if (!/^https?:/.test(address) || !URL.canParse(address)) return [];
      const place = kind === 'iframe' ? 'frame' : undefined;
      const request = {
        url: new URL(address),
        method: 'GET',
        resourceType: RESOURCE_TYPES[kind],
        place,
      } as const;
      const { denied = [] } =
        trace.runs.find((run) => run.tag === tag && run.outcome === 'fired') ?? {};
      const consent = Object.fromEntries(denied.map((type) => [type, 'denied' as const]));
      return decide(request, policy).hits.map((hit): Entry => ({
        kind: 'hit',
        hit: { consent, ...hit, tag },
        step,
        time,
      }));
    }),
  );
}
