import { typeInfo } from '../../model/catalogue.js';
import { rule } from '../rule.js';

export const retiredType = rule({
  id: 'retired-type',
  severity: 'warning',
  summary: 'An entity has a type that Google has retired.',
  *check({ entities }) {
    for (const entity of entities.values()) {
      const { title, retired: hint } = typeInfo(entity) ?? {};
      if (hint) yield { entity, path: ['type'], message: `has the retired type ${title}`, hint };
    }
  },
});
