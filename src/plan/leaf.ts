export type Value = string | string[];

/** One value of an entity, as plans compare and show it. */
export interface Leaf {
  path: string[];
  value: Value;
  /** The parameter's type, for a scalar one. */
  type?: string;
  /** `any`: the items' order does not matter. `rows`: a table's keys, compared only for their order. */
  order?: 'any' | 'rows';
  /** Means the same as no leaf at all. */
  isDefault?: boolean;
}

/** Adding or removing such a leaf is not a change. */
export const isImplied = (leaf: Leaf) => leaf.isDefault === true || leaf.order === 'rows';
