/**
 * The functions in this folder run in the page. Each is sent as its source text, so it may use
 * nothing from outside itself. These are the parts of the DOM that they need: TypeScript's own DOM
 * types would be visible in all of src/.
 */
import type { Choice, Fields } from '../recording.js';

export interface Element {
  tagName: string;
  id: string;
  src?: string;
  value?: string;
  innerText?: string;
  textContent: string | null;
  parentElement: Element | null;
  attributes: Iterable<{ name: string; value: string }>;
  getAttribute(name: string): string | null;
  matches(selector: string): boolean;
  closest(selector: string): Element | null;
  remove(): void;
  getClientRects(): { length: number };
  checkVisibility?(options: object): boolean;
  addEventListener(type: string, listener: () => void): void;
}

/** What the recorder leaves for the driver, as `window.__gtmctl`. */
export interface Recorder {
  /** Reports what has changed, and says whether a container has yet to report on an event. */
  check(): boolean;
  push(message: unknown): void;
  /** Whether a timer of at most this delay, set since that time, is still to run. */
  hasTimer(longest: number, since: number): boolean;
  banner: {
    isInBanner(element: Element): boolean;
    choiceOf(element: Element): Choice | undefined;
    button(choice: Choice): Element | undefined;
  };
  /** The probes that are code. */
  code: Record<string, () => unknown>;
  /** How far autoconsent has got. */
  autoconsent?: 'looking' | 'found' | 'done';
}

export interface Window {
  [name: string]: unknown;
  __gtmctl: Recorder;
  __gtmctlReport(json: string): Promise<void>;
  top: unknown;
  innerHeight: number;
  location: { href: string; protocol: string };
  history: Fields;
  document: {
    cookie: string;
    title: string;
    referrer: string;
    readyState: string;
    documentElement: { scrollHeight: number };
    getElementById(id: string): Element | null;
    querySelector(selector: string): Element | null;
    querySelectorAll(selector: string): Iterable<Element>;
  };
  Element: new () => Element;
  MutationObserver: new (onChange: (changes: { addedNodes: Iterable<Element> }[]) => void) => {
    observe(root: unknown, options: object): void;
  };
  addEventListener(
    type: string,
    listener: (event: { target: Element }) => void,
    capture?: boolean,
  ): void;
  scrollTo(options: object): void;
  requestAnimationFrame(callback: () => void): void;
  setTimeout: (handler: unknown, delay?: number, ...rest: unknown[]) => number;
  clearTimeout: (id: number) => void;
  setInterval(handler: () => void, delay: number): number;
  google_tag_manager?: Fields;
  google_tag_data?: { ics?: { entries?: Record<string, { default?: unknown; update?: unknown }> } };
}
