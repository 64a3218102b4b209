/** Names a subset of a report's containers briefly. A container is identified by its index. */
import type { Comparison } from '../../plan/plan.js';
import { clip } from '../format/fit.js';

export type Indexes = readonly number[];

export class Containers {
  readonly all: Indexes;
  private readonly names: string[];

  constructor(plans: readonly Comparison[]) {
    const names = plans.map(({ name }) => name && clip(name, 60));
    const isUnique = (name: string) => names.indexOf(name) === names.lastIndexOf(name);
    this.all = plans.map((_, index) => index);
    this.names = plans.map(({ container }, index) => {
      const name = names[index];
      return name && isUnique(name) ? name : (container ?? name ?? 'Container');
    });
  }

  /** `A, B`, `all 3 containers` or `all but C`: always exact. `show` escapes a name. */
  describe(indexes: Indexes, show: (name: string) => string, among = this.all): string {
    const list = (some: Indexes) => some.map((index) => show(this.names[index] ?? '')).join(', ');
    if (indexes.length === among.length && indexes.length > 1)
      return indexes.length === 2 ? 'both containers' : `all ${indexes.length} containers`;
    if (indexes.length <= Math.max(3, among.length / 2)) return list(indexes);
    const chosen = new Set(indexes);
    return `all but ${list(among.filter((index) => !chosen.has(index)))}`;
  }
}
