/** The catalogue's data has parameter keys as real container exports spell them. */
import { getOrAdd } from '../objects.js';
import type { ParameterInfo } from './parameter-info.js';

export interface TypeSpec {
  /** The readable name in definitions, where GTM's code is not one. */
  alias?: string;
  /** Its name in the GTM UI. */
  title: string;
  /** Other names that the UI has, or had, for it. */
  names?: string[];
  /** The types of container that take it. Default: all. */
  contexts?: readonly string[];
  /** Google has retired it. This says what to do instead. */
  retired?: string;
  /** The type has no other keys. */
  complete?: true;
  /** The type has many other keys. */
  partial?: true;
  /** It does nothing unless one of these is set. */
  needsOneOf?: string[];
  /** The table for values that the type has no key for. */
  extrasGoIn?: string;
  /** Further fields of its example. */
  example?: Record<string, unknown>;
  /** Entities that its example refers to, by list. */
  exampleUses?: Record<string, Record<string, unknown>[]>;
  /** A function, so that a run builds only the types that it meets. */
  parameters?: () => ParameterInfo[];
}

export type Types = Record<string, TypeSpec>;

type Columns = Record<string, readonly [string, string]>;

export interface TypeInfo extends Omit<TypeSpec, 'parameters'> {
  parameters: readonly ParameterInfo[];
  /** Those under `parameter`. A template may declare a key several times. */
  byKey: ReadonlyMap<string, readonly ParameterInfo[]>;
  /** The keys that are always sent as text. */
  text: string[];
  /** Booleans for which absent and false mean the same. */
  off: string[];
  /** GTM refuses the entity without these. */
  required: string[];
  /** Tables that go by row key: the row key's column, then the value's. */
  tables: Columns;
  /** Other two-column lists. They too may be written as a map. */
  pairs: Columns;
}

export function infoOf(spec: TypeSpec): TypeInfo {
  const parameters = spec.parameters?.() ?? [];
  const keys = (test: (parameter: ParameterInfo) => unknown) =>
    parameters.filter(test).map(({ key }) => key);
  const columns = (isKeyed: boolean): Columns =>
    Object.fromEntries(
      parameters.flatMap(({ key, keyed = false, columns: [first, second, third] = [] }) =>
        first && second && !third && keyed === isKeyed ? [[key, [first.key, second.key]]] : [],
      ),
    );
  const byKey = new Map<string, ParameterInfo[]>();
  for (const one of parameters) if (!one.isField) getOrAdd(byKey, one.key, () => []).push(one);
  return {
    ...spec,
    parameters,
    byKey,
    text: keys(({ type, asWritten }) => type === 'template' && !asWritten),
    off: keys(({ off }) => off),
    required: keys(({ required }) => required),
    tables: columns(true),
    pairs: columns(false),
  };
}

export const WEB = ['web'];
export const SERVER = ['server'];
export const AMP = ['amp'];
export const APP = ['android', 'ios', 'androidSdk5', 'iosSdk5'];
