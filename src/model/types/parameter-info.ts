/** What the catalogue, or a custom template, says of one parameter; and short ways to write it. */

/** A test of another parameter's value. */
export interface Dependency {
  key: string;
  operator: 'equals' | 'differs' | 'present' | 'absent';
  value?: string;
}

/** Every group must hold, and a group holds when one of its tests does. */
export type Dependencies = readonly (readonly Dependency[])[];

export interface Format {
  /** Finishes the sentence "It must be …". */
  wanted: string;
  accepts(value: string): boolean;
  /** GTM refuses a value that fails. */
  enforced?: true;
  when?: Dependencies;
}

export interface ParameterInfo {
  key: string;
  type: 'template' | 'boolean' | 'integer' | 'tagReference' | 'list';
  meaning: string;
  /** It has an effect only when these hold. */
  when: Dependencies;
  /** GTM refuses the entity without it. */
  required?: boolean;
  /** Narrows `required`. */
  requiredWhen?: Dependencies;
  /** GTM takes the entity without it, but the entity then does not work. */
  needed?: boolean;
  choices?: readonly string[];
  /** What others that depend on it see when it is absent. */
  default?: string;
  /** Of its text; for a list, of its number of rows. */
  formats?: readonly Format[];
  columns?: readonly ParameterInfo[];
  /** A column in which no two rows may have the same value. */
  isUnique?: boolean;
  /** It is part of the type's example. */
  example?: unknown;
  /** Keys that people write when they mean this one. */
  guesses?: readonly string[];
  /** A trigger's setting that stands beside `type`, not under `parameter`. */
  isField?: true;
  /** GTM writes it, or it is obsolete, so it is accepted but not offered. */
  hidden?: true;
  /** A heading in a template's form. It holds no value. */
  isGroup?: true;
  /** A boolean for which absent and false mean the same. */
  off?: true;
  /** A two-column table that merges and is compared by its first column. */
  keyed?: true;
  /** It is sent with the type of its YAML value, whatever `type` says. */
  asWritten?: true;
}

type More = Partial<Omit<ParameterInfo, 'when'>> & {
  /** Each key must have that value, or one of those values. */
  when?: Record<string, boolean | string | string[]>;
};

export const words = (list: string) => list.split(/\s+/);

const ofType =
  (type: ParameterInfo['type'], always?: More) =>
  (key: string, meaning: string, { when = {}, ...more }: More = {}): ParameterInfo => ({
    ...always,
    ...more,
    key,
    type,
    meaning,
    when: Object.entries(when).map(([other, values]) =>
      [values].flat().map((value) => ({ key: other, operator: 'equals', value: String(value) })),
    ),
  });

export const text = ofType('template');
export const integer = ofType('integer');
export const tagName = ofType('tagReference');
export const flag = ofType('boolean');
export const off = ofType('boolean', { off: true });
export const list = ofType('list');

export const choice = (key: string, choices: string, meaning: string, more?: More) =>
  text(key, meaning, { choices: words(choices), ...more });

export const rows = (key: string, columns: string, meaning: string, more?: More) =>
  list(key, meaning, { columns: words(columns).map((column) => text(column, '')), ...more });

export const table = (key: string, columns: string, meaning: string, more?: More) =>
  rows(key, columns, meaning, { keyed: true, ...more });

export const hidden = (make: typeof text, keys: string) =>
  words(keys).map((key) => make(key, '', { hidden: true }));

/**
 * Definitions may already set a key when the catalogue learns of it, and what they send must not
 * change. So every new key goes in here, and none is made `off` or a `table`.
 */
export const asWritten = (...parameters: ParameterInfo[]) =>
  parameters.map((parameter): ParameterInfo => ({ ...parameter, asWritten: true }));

export const matching = (pattern: RegExp, wanted: string): Format[] => [
  { wanted, accepts: (value) => pattern.test(value) },
];
