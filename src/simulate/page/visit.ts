/** What the simulator is given, and what it gives back. Plain data, since it crosses the sandbox. */

type Fields = Record<string, unknown>;

export interface Load {
  url: string;
  referrer?: string;
  title?: string;
  cookies?: Record<string, string>;
  localStorage?: Record<string, string>;
  globals?: Fields;
  /**
   * Pushed while the page loads: ahead of the snippet, unless the list itself has `gtm.js`,
   * `gtm.dom` or `gtm.load` before them. `{ $gtag: […] }` is a gtag command, and
   * `{ $stubs: … }` is a step's `stubs` for the messages after it.
   */
  dataLayer?: unknown[];
}

/** The arguments of an item of `dataLayer` that is a gtag command. */
export function gtagIn(message: unknown): unknown[] | undefined {
  const { $gtag } = (message ?? {}) as Fields;
  return Array.isArray($gtag) ? $gtag : undefined;
}

export const stubsIn = (message: unknown) =>
  ((message ?? {}) as { $stubs?: VisitStep['stubs'] }).$stubs;

export interface ElementFacts {
  tag?: string;
  id?: string;
  classes?: string;
  text?: string;
  url?: string;
  target?: string;
  attributes?: Record<string, string>;
  /** The answers for selectors that depend on the element's surroundings. */
  matches?: Record<string, boolean>;
  /** The link around it, which a link click is about. */
  link?: ElementFacts;
}

export interface HistoryChange {
  url: string;
  source?: string;
  state?: unknown;
}

export type Action =
  | { load: Load }
  | { push: unknown }
  | { gtag: unknown[] }
  | { consent: Record<string, string> }
  | { click: ElementFacts }
  | { submit: ElementFacts }
  | { history: HistoryChange }
  | { scroll: number }
  | { wait: number };

export interface VisitStep {
  action: Action;
  /** What a real page gave its variables, from this step on: before `formatValue`, null for none. */
  stubs?: { variables?: Fields };
  /** What to read once the step has finished. */
  read?: { variables: string[]; consent: string[] };
}

export interface Settings {
  /** `DE` or `US-CA`. */
  region?: string;
  now?: number;
  containerVersion?: string;
  stubs?: { variables?: Fields; tags?: Record<string, 'success' | 'failure'> };
}

/** One visitor in one browser, over any number of pages. */
export interface Visit extends Settings {
  steps: VisitStep[];
}

/** Takes the place of a value that cannot be known offline. */
interface UnknownValue {
  $unknown: string;
}

export function isUnknown(value: unknown): value is UnknownValue {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, '$unknown');
}

/** The result for a tag that a trigger or a sequence selected. */
export interface TagRun {
  tag: string;
  event: string;
  /** The event's position among all those of the visit. */
  eventIndex?: number;
  /** Only when the page has several containers. */
  container?: string;
  outcome: 'fired' | 'refused' | 'held' | 'unknown';
  /** Finishes "The tag fired …", or "The tag did not fire: …". `refused` is for lack of consent. */
  cause: string;
  /** It was selected as a setup or teardown tag. */
  isSequenced?: boolean;
  /** Its resolved parameters, with known tables as maps. */
  sends?: Fields;
  /** The consent types that were denied when it fired. */
  denied?: string[];
  /** Those whose state was unknown, if any. */
  mayBeDenied?: string[];
}

/** A trigger that was for this event, and failed. */
export interface Miss {
  trigger: string;
  event: string;
  eventIndex?: number;
  container?: string;
  condition: string;
  saw: unknown;
}

export interface Request {
  tag: string;
  kind: 'pixel' | 'script' | 'iframe';
  url: string;
}

/** A data layer key that a tag read as undefined, and that this step then pushed. */
export interface Race {
  tag: string;
  event: string;
  variable: string;
  key: string;
  /** When another container pushed it. The reader may then be a trigger, which `tag` names. */
  between?: { container: string; isTrigger: boolean; pushedBy: { tag: string; container: string } };
}

export interface StepTrace {
  events: string[];
  runs: TagRun[];
  misses: Miss[];
  requests: Request[];
  /** Tags that may have made other requests than those listed, or even pushed any event. */
  opaque: { tag: string; reason: string; mayPushAnyEvent?: boolean }[];
  races: Race[];
  /** What users' code threw, and consent values that GTM would misread. */
  errors: string[];
  variables: Fields;
  consent: Record<string, 'granted' | 'denied' | UnknownValue>;
}

export const emptyTrace = (): StepTrace => ({
  events: [],
  runs: [],
  misses: [],
  requests: [],
  opaque: [],
  races: [],
  errors: [],
  variables: {},
  consent: {},
});

export interface Trace {
  steps: StepTrace[];
  /** Why the step after the last of `steps` could not be finished. */
  stopped?: string;
}
