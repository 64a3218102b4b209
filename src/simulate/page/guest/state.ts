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
import type { Restrictions } from './restrictions.js';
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
  /** The `stubs` of the steps so far. */
  answers: Fields;
  random(): number;
  eventCount: number;
  /** Why the visit cannot go on. */
  stopped?: string;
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
  /** `gtm.uniqueEventId` */
  id: number;
  /** Its position among all the events of the visit. */
  index: number;
  message: Fields;
  forbids: Restrictions;
  /** What GTM keeps as it was at the event, for a tag that runs later. Any may be unknown. */
  kept: { gtm?: unknown; ecommerce?: unknown };
  once: Map<string, Once>;
  /** What `addEventCallback` gives for each tag. */
  reports: Fields[];
  callbacks: (() => void)[];
}

/** A message on its way to the containers of a page. */
export interface Queued {
  message: unknown;
  pushedBy?: Entity;
  /** Once a container has raised its event. */
  raised?: Pick<PageEvent, 'id' | 'index'>;
}

/** The open page: what its containers share. */
export interface Tab {
  url: string;
  referrer: string;
  title?: string;
  readyState: 'loading' | 'interactive' | 'complete';
  consent: ConsentState;
  /** One for each container, in the order in which they load. */
  pages: PageState[];
  lastEventId: number;
  /** Whether a tag has loaded a script, whose globals we cannot know. */
  hasVendorScript?: true;
  /** The tag on whose behalf code is running. */
  tag?: Entity;
  scrolled: number;
  historyState: unknown;
  /** How each run of a Custom HTML tag reports. Its HTML ID is its position, from 1. */
  htmlReports: ((ok: boolean) => void)[];
  /** The values that references in scripts stand for. */
  scriptValues: unknown[];
  /** Tags whose code was not run to its end, and the events that it may yet raise. */
  unfinished: Map<Entity, { events: Effects['events']; reason: string }>;
}

/** One container on the open page. */
export interface PageState {
  container: Container;
  visitor: Visitor;
  tab: Tab;
  model: DataModel;
  queue: Queued[];
  /** Templates' commands, which are handled ahead of `queue`. */
  urgent: Queued[];
  /** It has loaded, and is not handling a message. */
  isIdle: boolean;
  /** Whether `gtm.js` has been raised, which happens once. */
  hasStarted: boolean;
  event: PageEvent;
  /** The trigger whose conditions are being evaluated. */
  trigger?: Entity;
  once: Map<string, Once>;
  /** For each trigger group, whether each member has fired. */
  groups: Map<Entity, Map<string, Truth>>;
  /** For each trigger with a listener, whether that is switched on. */
  listeners: Map<Entity, Truth>;
  templates: Map<string, (data: Fields) => unknown>;
  /** Reads that found nothing. `ownKey`: the event's message did hold the top-level key. */
  emptyReads: (Omit<Race, 'tag'> & { reader: Entity; version: 1 | 2; ownKey: boolean })[];
}
