import type { Fields } from '../../template/guest/values.js';
import { Unknown, type Truth } from './unknown.js';

/** The types that a command sets. A default with no value sets nothing, but such an update denies. */
export function consentValues(command: unknown, settings: Fields): [string, unknown][] {
  return Object.entries(settings).filter(
    ([type, value]) =>
      type !== 'region' &&
      type !== 'wait_for_update' &&
      (command === 'update' || (value !== undefined && value !== null)),
  );
}

/** An update beats a default, and a default for a narrower region beats one for a wider. */
export class ConsentState {
  /** An empty `region` stands for every region. */
  private readonly defaults: { type: string; granted: boolean; region: string }[] = [];
  private readonly updates = new Map<string, boolean>();
  private readonly listeners: { type: string; notify(granted: Truth): void }[] = [];
  /** Code that may set consent could not be run. */
  uncertainty?: Unknown;

  constructor(private readonly region?: string) {}

  isGranted(type: string): Truth {
    const overriding = this.updates.get(type) ?? this.uncertainty;
    if (overriding !== undefined) return overriding;
    const defaults = this.defaults.filter((one) => one.type === type);
    const of = (region?: string) => defaults.findLast((one) => one.region === region)?.granted;
    const general = of('') ?? true;
    const here = this.region?.toUpperCase();
    if (here) return of(here) ?? of(here.split('-')[0]) ?? general;
    return defaults.some(({ region, granted }) => region && granted !== general)
      ? new Unknown(
          `the default of ${type} depends on the region, and the scenario has no \`region\``,
        )
      : general;
  }

  denied(): string[] {
    const types = new Set([...this.defaults.map(({ type }) => type), ...this.updates.keys()]);
    return [...types].filter((type) => this.isGranted(type) === false).sort();
  }

  /** Of the two types on which Google's tags decide whether to track. */
  unknown(): string[] {
    return ['ad_storage', 'analytics_storage'].filter(
      (type) => this.isGranted(type) instanceof Unknown,
    );
  }

  set(command: unknown, settings: Fields): void {
    const before = this.listeners.map(({ type }) => this.isGranted(type));
    const regions = [settings.region ?? []].flat().map(String);
    for (const [type, state] of consentValues(command, settings)) {
      const granted = String(state) === 'granted';
      if (command === 'update') this.updates.set(type, granted);
      if (command !== 'default') continue;
      for (const region of regions.length > 0 ? regions : [''])
        this.defaults.push({ type, granted, region: region.toUpperCase() });
    }
    this.listeners.forEach((listener, index) => {
      const [was, is] = [before[index], this.isGranted(listener.type)];
      if (is !== was && typeof is === 'boolean') listener.notify(was instanceof Unknown ? was : is);
    });
  }

  listen(type: string, notify: (granted: Truth) => void): void {
    this.listeners.push({ type, notify });
  }
}
