/** The simulator, with secrets filled in on the way in and put back as placeholders on the way out. */
import { basename } from 'node:path';
import type { Entities } from '../../../model/entity.js';
import { isObject, mapValues } from '../../../model/objects.js';
import { conceal, fillPlaceholders, type Secrets } from '../../../model/secrets.js';
import { pageSimulator, simulator, type PageContainer } from '../../page/simulator.js';
import type { Trace, Visit } from '../../page/visit.js';
import type { LoadOrder } from '../read/load-order.js';

function mapTexts<T>(value: T, change: (text: string) => string): T {
  if (typeof value === 'string') return change(value) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapTexts(item, change)) as T;
  return isObject(value) ? (mapValues(value, (item) => mapTexts(item, change)) as T) : value;
}

/** The containers of a page. One with no id goes by its name. */
export const pageOf = (self: PageContainer, loadOrder: LoadOrder = ['self']): PageContainer[] =>
  loadOrder.map((item) =>
    item === 'self'
      ? self
      : { entities: item.entities, id: item.id ?? item.name ?? basename(item.file) },
  );

/** `entities` already contain the values of `secrets`. */
export function replayer(entities: Entities, id: string | undefined, secrets: Secrets) {
  const alone = simulator(entities, id);
  const fill = (text: string) => fillPlaceholders(text, (name) => secrets.get(name));
  return async (visit: Visit, loadOrder?: LoadOrder): Promise<Trace> => {
    const simulate = loadOrder ? pageSimulator(pageOf({ entities, id }, loadOrder)) : alone;
    if (secrets.size === 0) return simulate(visit);
    return mapTexts(await simulate(mapTexts(visit, fill)), (text) => conceal(text, secrets));
  };
}
