import { getOrAdd } from '../model/objects.js';
import type { Contract } from '../model/contract.js';
import type { Entities, Entity, Kind, Parameter } from '../model/entity.js';
import { isLiteral, isScalar } from '../model/parameter.js';
import { referencesOf } from '../model/references.js';
import type { Target } from '../model/target.js';

/** Results by function and input. One is shared by all the containers of a run. */
export type Memo = Map<unknown, Map<unknown, unknown>>;

/** One container as rules see it. */
export class Scope {
  readonly entities: Entities;
  readonly usageContext: string;
  readonly unusedFiles: () => readonly string[];
  private readonly byKind = new Map<Kind, Entity[]>();
  private used?: Set<string>;

  constructor(
    container: Pick<Target, 'entities' | 'usageContext' | 'unusedFiles'>,
    readonly contract: Contract | undefined,
    private readonly memo: Memo,
  ) {
    ({ entities: this.entities, usageContext: this.usageContext } = container);
    this.unusedFiles = container.unusedFiles ?? (() => []);
    for (const entity of this.entities.values())
      getOrAdd(this.byKind, entity.kind, () => []).push(entity);
  }

  /** The entities of a kind; with `types`, only those of these types. */
  all(kind: Kind, ...types: string[]): readonly Entity[] {
    const entities = this.byKind.get(kind) ?? [];
    return types.length > 0 ? entities.filter(({ type = '' }) => types.includes(type)) : entities;
  }

  get(kind: Kind, name: string | undefined): Entity | undefined {
    return name === undefined ? undefined : this.entities.get(`${kind}:${name}`);
  }

  /** Whether any entity refers to this one. */
  isUsed({ kind, name }: Entity): boolean {
    if (!this.used) {
      this.used = new Set();
      for (const entity of this.entities.values())
        for (const to of referencesOf(entity)) this.used.add(`${to.kind}:${to.name}`);
    }
    return this.used.has(`${kind}:${name}`);
  }

  /** Caches `work(input)` across containers. `work` is the cache key, so pass the same function. */
  once<I extends string | Entity, T>(work: (input: I) => T, input: I): T {
    const results = getOrAdd(this.memo, work, () => new Map());
    return getOrAdd(results, input, () => work(input)) as T;
  }
}

export function literalText(parameter: Parameter | undefined): string {
  return parameter && isScalar(parameter) && isLiteral(parameter.value) ? parameter.value : '';
}
