/** How many rows had one key, with a histogram of some number that they carry. */
interface Counter<Key> {
  key: Key;
  count: number;
  failures: number;
  histogram: Map<number, number>;
}

/** Roughly the bytes that a counter and a bin take. */
const COUNTER_BYTES = 500;
const BIN_BYTES = 40;

/**
 * Counts by key within a memory budget, since anyone can send hits with new names. Over budget, it
 * first merges histogram bins with `coarsen`, and then drops the rarest keys. The count of a
 * remaining key is too low by at most `undercount`.
 */
export class Counters<Key> {
  dropped = 0;
  undercount = 0;
  readonly #counters = new Map<string, Counter<Key>>();
  #bytes = 0;
  #coarse = false;

  constructor(
    private readonly budget: number,
    private readonly coarsen = (bin: number) => bin,
  ) {}

  add(key: Key, count: number, bin: number | null = null): Counter<Key> {
    if (this.#bytes > this.budget && !this.#coarse) {
      this.#coarse = true;
      this.rebin(this.coarsen);
    }
    if (this.#bytes > this.budget) this.#dropRarest();
    const id = JSON.stringify(key);
    let counter = this.#counters.get(id);
    if (!counter) {
      counter = { key, count: 0, failures: 0, histogram: new Map() };
      this.#counters.set(id, counter);
      this.#bytes += bytes(id, counter);
    }
    counter.count += count;
    if (bin !== null) {
      const kept = this.#coarse ? this.coarsen(bin) : bin;
      if (!counter.histogram.has(kept)) this.#bytes += BIN_BYTES;
      increase(counter.histogram, kept, count);
    }
    return counter;
  }

  values(): Iterable<Counter<Key>> {
    return this.#counters.values();
  }

  rebin(binOf: (bin: number) => number): void {
    for (const counter of this.#counters.values()) {
      const before = counter.histogram;
      counter.histogram = new Map();
      for (const [bin, count] of before) increase(counter.histogram, binOf(bin), count);
      this.#bytes -= (before.size - counter.histogram.size) * BIN_BYTES;
    }
  }

  #dropRarest(): void {
    let largest = 0;
    for (const [id, counter] of [...this.#counters].sort(([, a], [, b]) => a.count - b.count)) {
      if (this.#bytes <= this.budget * 0.75) break;
      this.#counters.delete(id);
      this.#bytes -= bytes(id, counter);
      this.dropped += counter.count;
      largest = counter.count;
    }
    this.undercount += largest;
  }
}

function bytes(id: string, counter: Counter<unknown>): number {
  return COUNTER_BYTES + id.length * 4 + counter.histogram.size * BIN_BYTES;
}

export function increase<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}
