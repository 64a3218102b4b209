import { typeInfo } from '../../model/catalogue.js';
import { KINDS } from '../../model/kinds.js';
import { listOf } from '../../model/text.js';
import {
  isCertainlyMisplaced,
  isMisplaced,
  misplacedProblem,
} from '../../model/types/containers.js';
import { suggestType, typesWithWord } from '../../model/types/suggest.js';
import { namesVendor } from '../privacy/vendors.js';
import { rule } from '../rule.js';

/** What GTM's codes look like, and those of custom templates. */
const CODE = /^([a-z\d_]+|cvt_\w+)$/;

const hintFor = (similar: string[]) =>
  similar.length > 0
    ? `The types with such a name are: ${listOf(similar, 20)}.`
    : '`gtmctl types` lists them. Most vendors have a template: see `gtmctl gallery add`.';

export const unknownType = rule({
  id: 'unknown-type',
  severity: 'warning',
  summary: "A type is none of GTM's, or is not one that this container takes.",
  *check(scope) {
    for (const entity of scope.entities.values()) {
      const { kind, type } = entity;
      if (type === undefined || kind === 'builtInVariable') continue;
      if (typeInfo(entity)) {
        // The loader reports what is certain.
        if (isMisplaced(entity, scope.usageContext) && !isCertainlyMisplaced(entity, scope))
          yield { entity, ...misplacedProblem(entity, scope.usageContext) };
        continue;
      }
      const isTemplate = KINDS[kind].typed === 'template' && scope.get('template', type);
      // The loader reports a trigger's type, and a near miss.
      if (!isTemplate && (kind === 'trigger' || suggestType(kind, type))) continue;
      const similar = typesWithWord(kind, type);
      const isCode = CODE.test(type) && similar.length === 0 && !namesVendor(type);
      if (!isTemplate && isCode) continue;
      yield {
        entity,
        path: ['type'],
        message: `has the type "${type}", which is none of GTM's that gtmctl knows`,
        hint: isTemplate ? `Write \`template: ${type}\` in place of \`type\`.` : hintFor(similar),
      };
    }
  },
});
