/**
 * What a web template sees of the page it runs on. The page lives in the guest, as the template
 * does. Permissions are checked and values are copied before the page is called. A template pushes
 * to the data layer through `window.dataLayer.push`.
 */
export interface Page {
  readonly window: Record<string, unknown>;
  /** By name, as stored. */
  readonly cookies: Map<string, string>;
  readonly localStorage: Map<string, string>;
  url(): string;
  referrer(): string;
  title(): string;

  readDataLayer(key: string, version: 1 | 2): unknown;
  /** A gtag `set` command, to be handled ahead of queued messages. */
  gtagSet(settings: Record<string, unknown>): void;

  isConsentGranted(type: string): boolean;
  /** Settings as gtag takes them: consent types, and perhaps `region` and `wait_for_update`. */
  setConsent(command: 'default' | 'update', settings: Record<string, unknown>): void;
  addConsentListener(type: string, listener: (granted: boolean) => void): void;

  container(): { containerId: string; version: string; debugMode: boolean };
  /** Calls back when the tags of the current event have finished. */
  addEventCallback(callback: (tags: Record<string, unknown>[]) => void): void;
  /** Runs a task on a later tick. */
  defer(task: () => void): void;
  /** Records a request. The page decides whether and when it succeeds. None fails. */
  request(kind: 'pixel' | 'script' | 'iframe', url: string, onSuccess: () => void): void;

  log(values: unknown[]): void;
  now(): number;
  /** From 0 up to, but not including, 1. */
  random(): number;
}
