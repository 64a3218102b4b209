/** What a replay in the simulator adds to a recording. */
import { decide, type Policy } from '../../../browser/gate.js';
import type { Entry, Purpose } from '../../../browser/recording.js';
import { keyOf, type Entities } from '../../../model/entity.js';
import { own } from '../../../model/objects.js';
import { emptyTrace, type StepTrace } from '../../../simulate/page/visit.js';
import { joinSteps } from '../../../simulate/scenario/judge/scenario.js';
import type { Replay } from '../replay.js';

const RESOURCE_TYPES = { pixel: 'Image', script: 'Script', iframe: 'Document' };

export const joined = (traces: StepTrace[]) => joinSteps([emptyTrace(), ...traces]);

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

/** The consent that each of Google's tags needs. Without it they send cookieless pings. */
const GOOGLE_TAGS: Record<string, Purpose> = {
  googtag: 'analytics_storage',
  gaawc: 'analytics_storage',
  gaawe: 'analytics_storage',
  awct: 'ad_storage',
  sp: 'ad_storage',
  flc: 'ad_storage',
  fls: 'ad_storage',
  gclidw: 'ad_storage',
};

export interface TrackingTag {
  text: string;
  /** Only for a tag that is sure to send a hit: the consent that the hit needs. */
  purpose?: Purpose;
}

/** With the container held back, a tag that fires stands for the hits that it would send. */
export function trackingTags(trace: StepTrace, entities: Entities): TrackingTag[] {
  return trace.runs.flatMap(({ tag, outcome, denied = [], mayBeDenied }): TrackingTag[] => {
    if (outcome === 'unknown') return [{ text: `It is unknown whether "${tag}" fires.` }];
    if (outcome !== 'fired') return [];
    const purpose = own(GOOGLE_TAGS, entities.get(keyOf({ kind: 'tag', name: tag }))?.type ?? '');
    if (purpose && mayBeDenied?.includes(purpose))
      return [{ text: `"${tag}" fired, and it is unknown whether ${purpose} was denied.` }];
    if (purpose) {
      const text = `"${tag}" fired, and ${purpose} was not denied.`;
      return denied.includes(purpose) ? [] : [{ text, purpose }];
    }
    const loadsScript = trace.requests.some((one) => one.tag === tag && one.kind === 'script');
    return loadsScript || trace.opaque.some((one) => one.tag === tag)
      ? [{ text: `"${tag}" fired, and only a real container shows what it sends.` }]
      : [];
  });
}

export type SimulatedTag = TrackingTag & { kind: 'simulated'; step: number; time: number };

export const simulatedTags = ({ moves }: Replay, entities: Entities): SimulatedTag[] =>
  moves.flatMap(({ trace, step, time }) =>
    trackingTags(trace, entities).map((tag) => ({ ...tag, kind: 'simulated', step, time })),
  );
