/** The simulator, with secrets filled in on the way in and put back as placeholders on the way out. */
import type { Entities } from '../../../model/entity.js';
import { isObject, mapValues } from '../../../model/objects.js';
import { conceal, fillPlaceholders, type Secrets } from '../../../model/secrets.js';
import { simulator } from '../../page/simulator.js';
import type { Trace, Visit } from '../../page/visit.js';

function mapTexts<T>(value: T, change: (text: string) => string): T {
  if (typeof value === 'string') return change(value) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapTexts(item, change)) as T;
  return isObject(value) ? (mapValues(value, (item) => mapTexts(item, change)) as T) : value;
}

/** `entities` already contain the values of `secrets`. */
export function replayer(entities: Entities, id: string | undefined, secrets: Secrets) {
  const simulate = simulator(entities, id);
  if (secrets.size === 0) return simulate;
  const fill = (text: string) => fillPlaceholders(text, (name) => secrets.get(name));
  return async (visit: Visit): Promise<Trace> =>
    mapTexts(await simulate(mapTexts(visit, fill)), (text) => conceal(text, secrets));
}
