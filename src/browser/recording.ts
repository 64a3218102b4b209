/** What a browser is asked to do, and what it saw. Plain data, which knows nothing of expectations. */

export type Fields = Record<string, unknown>;
export type Choice = 'accept' | 'reject';
export type ConsentState = Record<string, 'granted' | 'denied'>;

export type BrowserAction =
  | { load: string }
  | { banner: Choice }
  | { fill: Record<string, string> }
  | { click: string }
  | { push: unknown }
  | { scroll: number }
  | { wait: number };

/** A value that the page is asked for whenever something happens on it. */
export type Probe = { name: string } & (
  | { selector: string; attribute?: string }
  | { elementId: string; attribute?: string }
  | { global: string }
  | { cookie: string; decode: boolean }
  | { code: string }
);

export interface Questions {
  probes: Probe[];
  /** Each clicked or submitted element is matched against these. */
  selectors: string[];
}

export interface RecordedElement {
  tag: string;
  text?: string;
  attributes: Record<string, string>;
  matches: Record<string, boolean>;
  /** The link around it. */
  link?: RecordedElement;
}

/** The consent that a hit or a cookie needs. */
export type Purpose = 'analytics_storage' | 'ad_storage';

export interface Hit {
  /** A decoder's id, a company's name, or else the host. */
  vendor: string;
  /** The pixel, property or account. */
  id?: string;
  event?: string;
  /** The event's data, under the names that its tag gives them. */
  params: Fields;
  /** Everything in the request, under the vendor's own names. */
  fields: Fields;
  /** Without its query. */
  url: string;
  type: 'pixel' | 'beacon' | 'fetch' | 'frame' | 'page' | 'script' | 'socket';
  /** False for what was held back only for being on another site, such as a photo. */
  isTracking: boolean;
  purpose?: Purpose;
  /** What the hit itself says of consent. */
  consent?: ConsentState;
  /** One of Google's pings with consent denied. */
  cookieless?: boolean;
  /** For a hit that the simulator made: its tag. */
  tag?: string;
}

export interface TagStatus {
  id: string;
  /** Only where the container puts it in the tag's metadata. */
  name?: string;
  status: string;
}

export interface Push {
  kind: 'push';
  /** Unique in the recording. */
  id: string;
  event?: string;
  /** The message, or the arguments of a gtag command. */
  data: unknown;
  isGtag?: boolean;
  /** The container whose own code pushed it. */
  by?: string;
  /** The name of the array that it went to. */
  layer?: string;
  /** No container reads that array: it has another name, or has replaced the container's. */
  isLost?: boolean;
}

export type Happening =
  | Push
  | { kind: 'page'; url: string; referrer: string }
  /** `environment` is the id of the one that the site's own snippet asks for. */
  | { kind: 'snippet'; container: string; environment?: string; layer: string }
  /** The container's script has arrived. */
  | { kind: 'loaded' }
  | { kind: 'running'; container: string }
  | { kind: 'version'; container: string; version: string }
  /** A vendor's script, whose hits and cookies are therefore missing. */
  | { kind: 'scriptFailed'; url: string; cause: string }
  /** A page with a container, of which only the hits and cookies are recorded. */
  | { kind: 'newTab'; url: string }
  | { kind: 'tags'; push: string; event: string; container: string; tags: TagStatus[] }
  | { kind: 'consent'; state: ConsentState; updated: string[] }
  /** The banner still waits for its answer as a step ends. */
  | { kind: 'banner' }
  | { kind: 'choice'; choice: Choice }
  | { kind: 'click' | 'submit'; element: RecordedElement; isInBanner: boolean }
  | { kind: 'history'; url: string; source: string; state: unknown }
  | { kind: 'scroll'; percent: number }
  | { kind: 'wait'; ms: number }
  | { kind: 'layer'; problem: 'overwritten' | 'miscased' | 'unread'; name: string }
  | { kind: 'hit'; hit: Hit }
  /** An event that has been counted as a hit, on its way to another of the vendor's addresses. */
  | { kind: 'copy'; hit: Hit }
  | { kind: 'cookie'; name: string; domain: string; vendor?: string; purpose?: Purpose }
  | { kind: 'cookieRemoved'; name: string; domain: string }
  | { kind: 'error'; message: string };

/** What the page adds to a happening. */
export interface PageFacts {
  /** The probes' answers that have changed. */
  answers?: Fields;
  title?: string;
}

/** `time` is in milliseconds from the start, and `step` counts from 0. */
export type Entry = Happening & PageFacts & { time: number; step: number };

export interface Recording {
  startedAt: number;
  /** In order of time. */
  entries: Entry[];
  /** For each step that was finished, the page's address. */
  addresses: string[];
  /** By step, as base64 JPEG. */
  screenshots: Map<number, string>;
  /** The containers whose request was pointed at an environment. */
  rewritten: string[];
  /** Why the step after the last finished one was not. */
  stopped?: {
    reason: 'step' | 'noBanner' | 'noButton' | 'unreachable';
    message: string;
    hint: string;
  };
}

export type EntryOf<Kind extends Entry['kind']> = Entry & { kind: Kind };

export function entriesOfKind<Kind extends Entry['kind']>(entries: readonly Entry[], kind: Kind) {
  return entries.filter((entry): entry is EntryOf<Kind> => entry.kind === kind);
}

/** Ends a journey at its current step. */
export class StepError extends Error {
  constructor(
    message: string,
    readonly hint: string,
    readonly reason: NonNullable<Recording['stopped']>['reason'] = 'step',
  ) {
    super(message);
  }
}
