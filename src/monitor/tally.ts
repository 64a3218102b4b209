import { Counters, increase } from './counters.js';
import { CONTAINER_ID, type Row } from './row.js';

export type EventKey = Pick<Row, 'container_id' | 'container_version' | 'event_name'>;
export type FireKey = EventKey & Pick<Row, 'tag_id' | 'tag_name' | 'status'>;

/** Longer times keep three digits, which bounds a tag's histogram. */
export const EXACT_BELOW_MS = 1000;
const TIME_SLOTS = 2048;
const MB = 1 << 20;

/** What one version of one container did. */
export interface Traffic {
  /** Events by name. */
  events: Map<string, number>;
  /** Events by the start of their time slot. */
  arrivals: Map<number, number>;
  /** By tag id. */
  tags: Map<string, TagTraffic>;
}

export interface TagTraffic {
  id: string;
  failures: number;
  /** Fires by event name, by the name that the hit gave the tag, and by milliseconds. */
  fires: Map<string, number>;
  names: Map<string | null, number>;
  times: Map<number, number>;
}

type VersionKey = [container: string | null, version: number | null];

/** Sums rows, in any order, in memory that does not grow with their number. */
export class Tally {
  readonly #fires = new Counters<[...VersionKey, string, string, string | null]>(40 * MB, (ms) =>
    Number(ms.toPrecision(2)),
  );
  readonly #events = new Counters<[...VersionKey, string]>(8 * MB);
  readonly #arrivals = new Counters<VersionKey>(16 * MB);
  #first = Infinity;
  #last = -Infinity;
  #slotMs = 1;

  /** If any containers are given, the others are left out. */
  constructor(private readonly containers: readonly string[] = []) {}

  addFires(row: FireKey & Pick<Row, 'execution_ms'>, count: number): void {
    const versionKey = this.#versionKey(row);
    if (!versionKey || row.tag_id === null) return;
    const ms = row.execution_ms;
    const bin = ms === null || ms < EXACT_BELOW_MS ? ms : Number(ms.toPrecision(3));
    const { event_name: event, tag_id: id, tag_name: name } = row;
    const counter = this.#fires.add([...versionKey, event, id, name], count, bin);
    if (row.status !== 'success') counter.failures += count;
  }

  addEvents(row: EventKey, time: number, count: number): void {
    const versionKey = this.#versionKey(row);
    if (!versionKey) return;
    this.#first = Math.min(this.#first, time);
    this.#last = Math.max(this.#last, time);
    const slot = (at: number) => at - (at % this.#slotMs);
    while (this.#last - this.#first > this.#slotMs * TIME_SLOTS) {
      this.#slotMs *= 2;
      this.#arrivals.rebin(slot);
    }
    this.#events.add([...versionKey, row.event_name], count);
    this.#arrivals.add(versionKey, count, slot(time));
  }

  /** Fires that were left out to stay within memory. */
  get dropped(): number {
    return this.#fires.dropped;
  }

  /** The most fires that one tag can have lost that way, on one event name. */
  get undercount(): number {
    return this.#fires.undercount;
  }

  /** By container, then by version. Null stands for hits that name none. */
  traffic(): Map<string | null, Map<number | null, Traffic>> {
    const containers = new Map<string | null, Map<number | null, Traffic>>();
    const at = (container: string | null, version: number | null) =>
      getOrCreate(
        getOrCreate(containers, container, () => new Map<number | null, Traffic>()),
        version,
        (): Traffic => ({ events: new Map(), arrivals: new Map(), tags: new Map() }),
      );

    for (const { key, histogram } of this.#arrivals.values()) at(...key).arrivals = histogram;
    for (const { key, count } of this.#events.values())
      at(key[0], key[1]).events.set(key[2], count);
    for (const { key, count, failures, histogram } of this.#fires.values()) {
      const [container, version, event, id, name] = key;
      const tag = getOrCreate(at(container, version).tags, id, (): TagTraffic => {
        return { id, failures: 0, fires: new Map(), names: new Map(), times: new Map() };
      });
      tag.failures += failures;
      increase(tag.fires, event, count);
      increase(tag.names, name, count);
      for (const [ms, fires] of histogram) increase(tag.times, ms, fires);
    }
    return containers;
  }

  #versionKey({ container_id: id, container_version: version }: EventKey): VersionKey | undefined {
    // A store can contain rows that no collector checked.
    const container = id !== null && CONTAINER_ID.test(id) ? id : null;
    const wanted = this.containers.length === 0 || this.containers.some((c) => c === container);
    return wanted ? [container, version] : undefined;
  }
}

function getOrCreate<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}

export function tagName(tag: TagTraffic): string | null {
  // The most frequent name, so that a stray hit cannot rename a tag.
  return [...tag.names].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}
