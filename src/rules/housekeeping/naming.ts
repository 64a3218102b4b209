import { z } from 'zod';
import { typeCode } from '../../model/catalogue.js';
import type { Entity } from '../../model/entity.js';
import { KIND_NAMES, KINDS } from '../../model/kinds.js';
import { regexError } from '../../model/text.js';
import { misspeltType } from '../types/misspelt-type.js';
import { rule } from '../rule.js';
import { timedFilter } from '../timed-regex.js';

const NAMED_KINDS = KIND_NAMES.filter(
  (kind) => kind !== 'builtInVariable' && kind !== 'gtagConfig',
);

const matchFinder = (source: string) => timedFilter(new RegExp(source));

const pattern = z
  .string()
  .refine((source) => !regexError(source), 'it is not a regular expression');
const patterns = z
  .union([pattern, z.record(z.string(), pattern)], {
    error: 'a pattern, or a map of types to patterns',
  })
  .describe(
    "A regular expression; or one for each type or custom template's name, with * for the rest.",
  );

export const naming = rule({
  id: 'naming',
  severity: 'warning',
  summary: 'A name does not match the pattern that the rules file gives.',
  options: Object.fromEntries(NAMED_KINDS.map((kind) => [KINDS[kind].list, patterns])),
  *check(scope, options) {
    for (const kind of NAMED_KINDS) {
      const given = options[KINDS[kind].list] ?? {};
      const entries = Object.entries(typeof given === 'string' ? { '*': given } : given);
      for (const [type] of entries) yield* misspeltType(scope, kind, type);
      const byType = new Map(
        entries.flatMap(([type, source]) => [
          [type, source],
          [typeCode(kind, type), source],
        ]),
      );
      const patternOf = ({ type, template }: Entity) =>
        byType.get(template ?? type ?? '') ?? byType.get('*');
      for (const source of new Set(byType.values())) {
        const entities = scope.all(kind).filter((entity) => patternOf(entity) === source);
        const matches = scope.once(matchFinder, source)(entities.map(({ name }) => name));
        if (!matches) {
          yield {
            message: `cannot be checked against the naming pattern /${source}/, which takes too long`,
            hint: 'In the rules file, take out the repetition of a repetition, such as (a+)+.',
          };
          continue;
        }
        const fitting = new Set(matches);
        for (const entity of entities.filter(({ name }) => !fitting.has(name))) {
          yield {
            entity,
            path: ['name'],
            message: `has a name that does not match /${source}/`,
            hint: 'Rename it, with `renamedFrom` if it is in GTM already.',
          };
        }
      }
    }
  },
});
