/** What the parts of the simulator share: a container, a visitor, and the page that is open. */
import type { Entity } from '../../../model/entity.js';
import type { findResources } from '../../../scripting/html.js';
import type { matchSelector } from '../../../scripting/selector.js';
import type { CompiledTemplate, HostServices } from '../../template/guest/apis.js';
import type { Fields } from '../../template/guest/values.js';
import type { Effects } from '../effects.js';
import type { HtmlPart, Piece } from '../scripts.js';
import type { Race, Settings, StepTrace } from '../visit.js';
import type { Clock } from './clock.js';
import type { ConsentState } from './consent.js';
import type { DataModel } from './data-layer/data-model.js';
import type { Truth, Unknown } from './unknown.js';

export interface Host extends HostServices {
  resolveUrl(text: string, base: string): string;
  findResources: typeof findResources;
  matchSelector: typeof matchSelector;
  splitHtml(html: string): HtmlPart[];
  splitJavaScript(code: string): Piece[];
  scriptEffects(html: string): Effects;
  /** Undefined for a gallery template whose text we do not have. */
  template(name: string): { compiled: CompiledTemplate; effects: Effects } | undefined;
  /** Names what is about to run, in case a limit stops it. */
  running(label: string): void;
}

export interface Container {
  id: string;
  host: Host;
  /** In the order in which they start. */
  tags: Map<string, Entity>;
  tagIds: Map<string, number>;
  /** Those that some tag uses, by the name that it uses. */
  triggers: Map<string, Entity>;
  /** Built-in ones too. */
  variables: Map<string, Entity>;
}

export interface Visitor extends Settings {
  clock: Clock;
  cookies: Map<string, string>;
  localStorage: Map<string, string>;
  sessionStorage: Map<string, string>;
  /** The consent choices so far, which a consent tool would restore on each page. */
  choices: Record<string, string>;
  random(): number;
  /** Of the step under way. */
  trace: StepTrace;
}

/** A tag that runs at most once, and those that wait for it to report. */
export interface Once {
  result?: Truth;
  waiting: ((result: Truth) => void)[];
  /** It may not have run at all. */
  uncertainty?: Unknown;
}

export interface PageEvent {
  name: string;
  id: number;
  message: Fields;
  once: Map<string, Once>;
  /** What `addEventCallback` gives for each tag. */
  reports: Fields[];
  callbacks: (() => void)[];
}

export interface PageState {
  container: Container;
  visitor: Visitor;
  url: string;
  referrer: string;
  title?: string;
  readyState: 'loading' | 'interactive' | 'complete';
  model: DataModel;
  consent: ConsentState;
  queue: unknown[];
  /** Whether `gtm.js` has been raised, which happens once. */
  hasStarted: boolean;
  /** Whether a tag has loaded a script, whose globals we cannot know. */
  hasVendorScript?: true;
  event: PageEvent;
  /** The tag on whose behalf code is running. */
  tag?: Entity;
  once: Map<string, Once>;
  /** For each trigger group, whether each member has fired. */
  groups: Map<string, Map<string, Truth>>;
  /** For each trigger with a listener, whether that is switched on. */
  listeners: Map<string, Truth>;
  scrolled: number;
  historyState: unknown;
  templates: Map<string, (data: Fields) => unknown>;
  /** How Custom HTML tags that report by themselves do so, by tag id. */
  htmlReports: Map<string, (ok: boolean) => void>;
  /** The values that references in scripts stand for. */
  scriptValues: unknown[];
  /** Tags whose code was not run to its end, and the events that it may yet raise. */
  unfinished: Map<string, { events: Effects['events']; reason: string }>;
  /** Reads that found nothing. `ownKey`: the event's message did hold the top-level key. */
  emptyReads: (Race & { version: 1 | 2; ownKey: boolean })[];
}
