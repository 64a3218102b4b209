/** Short words for some of a report's containers, which go by their place in it. */
import type { Comparison } from '../../plan/plan.js';
import { clip } from '../format/fit.js';

export type Places = readonly number[];

export class Containers {
  readonly all: Places;
  private readonly names: string[];

  constructor(plans: readonly Comparison[]) {
    const names = plans.map(({ name }) => name && clip(name, 60));
    const isUnique = (name: string) => names.indexOf(name) === names.lastIndexOf(name);
    this.all = plans.map((_, place) => place);
    this.names = plans.map(({ container }, place) => {
      const name = names[place];
      return name && isUnique(name) ? name : (container ?? name ?? 'Container');
    });
  }

  /** `A, B`, `all 3 containers` or `all but C`: always exact. `show` escapes a name. */
  describe(places: Places, show: (name: string) => string, among = this.all): string {
    const list = (some: Places) => some.map((place) => show(this.names[place] ?? '')).join(', ');
    if (places.length === among.length && places.length > 1)
      return places.length === 2 ? 'both containers' : `all ${places.length} containers`;
    if (places.length <= Math.max(3, among.length / 2)) return list(places);
    const chosen = new Set(places);
    return `all but ${list(among.filter((place) => !chosen.has(place)))}`;
  }
}
