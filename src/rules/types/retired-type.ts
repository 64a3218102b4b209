import { own } from '../../model/objects.js';
import { rule } from '../rule.js';

const TO_GA4 = 'Google no longer processes its data. Remove it, or move to GA4.';
const UNIVERSAL = ['Universal Analytics', TO_GA4] as const;

const RETIRED: Record<string, readonly [title: string, hint: string]> = {
  'tag:ua': UNIVERSAL,
  'tag:ua_amp': UNIVERSAL,
  'variable:gas': UNIVERSAL,
  'client:ua_client': UNIVERSAL,
  'tag:ga': ['Classic Google Analytics', TO_GA4],
  'tag:gaawc': ['GA4 Configuration', 'Use `type: googleTag`, with the id in `tagId`.'],
};

export const retiredType = rule({
  id: 'retired-type',
  severity: 'warning',
  summary: 'An entity has a type that Google has retired.',
  *check({ entities }) {
    for (const entity of entities.values()) {
      const [title, hint] = own(RETIRED, `${entity.kind}:${entity.type}`) ?? [];
      if (title) yield { entity, path: ['type'], message: `has the retired type ${title}`, hint };
    }
  },
});
