/** The data layer contract: what a site promises to push, event by event. */
import { isObject, own } from './objects.js';

/** JSON Schema, draft 7. A contract's schemas each carry its `$defs`, so each stands alone. */
export type JsonSchema = Readonly<Record<string, unknown>>;

interface ContractEvent {
  /** As typed, so that `1.10` is not `1.1`. */
  version: string;
  description?: string;
  /** Its line in the file. */
  line: number;
  /** What a push of this event must satisfy, leaving aside its `event` key. */
  schema: JsonSchema;
}

export interface Contract {
  /** An absolute path. */
  file: string;
  events: ReadonlyMap<string, ContractEvent>;
  /** What the push of every event must satisfy too. */
  common: JsonSchema;
  /** Fields that no push may hold: see `forbiddenBy`. */
  forbidden: readonly string[];
}

/** The keys that GTM reads from a push, which are allowed whatever a schema says. */
export const GTM_PUSH_KEYS = ['event', '_clear', 'eventCallback', 'eventTimeout'];

/** GTM's own events and keys, such as `gtm.js` and `gtm.elementId`, which no contract need list. */
export function isGtmInternal(name: string): boolean {
  return name === 'gtm' || name.startsWith('gtm.');
}

/**
 * The entry of `forbidden` that matches a path. An entry is a key or dotted keys, and matches at
 * any depth, ignoring case and list positions: `user.email` forbids `order.0.User.email`.
 */
export function forbiddenBy(
  { forbidden }: Pick<Contract, 'forbidden'>,
  path: readonly (string | number)[],
): string | undefined {
  const keys = path
    .join('.')
    .split('.')
    .filter((step) => !/^\d+$/.test(step));
  const dotted = `.${keys.join('.').toLowerCase()}.`;
  return forbidden.find((entry) => dotted.includes(`.${entry.toLowerCase()}.`));
}

/** What a `$ref` of the form `#/$defs/name` points at, if anything. */
export function referencedSchema(root: JsonSchema, reference: string): unknown {
  const name = /^#\/\$defs\/([\w.-]+)$/.exec(reference)?.[1];
  return name !== undefined && isObject(root.$defs) ? own(root.$defs, name) : undefined;
}
