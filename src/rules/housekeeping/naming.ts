/** The only rule that runs a user's regular expression. It does so with a time limit. */
import { createContext, Script } from 'node:vm';
import { z } from 'zod';
import { typeCode } from '../../model/catalogue.js';
import type { Entity } from '../../model/entity.js';
import { KIND_NAMES, KINDS } from '../../model/kinds.js';
import { regexError } from '../../model/text.js';
import { misspeltType } from '../types/misspelt-type.js';
import { rule } from '../rule.js';

const TIME_LIMIT_MS = 2000;
const NAMED_KINDS = KIND_NAMES.filter(
  (kind) => kind !== 'builtInVariable' && kind !== 'gtagConfig',
);

/** Gives the names that do not match; nothing once the pattern has run out of time. */
function mismatchFinder(source: string): (names: string[]) => string[] | undefined {
  const pattern = new RegExp(source);
  const matches = new Map<string, boolean>();
  const [script, context] = [new Script('work()'), createContext()];
  let isTooSlow = false;
  return (names) => {
    const unchecked = names.filter((name) => !matches.has(name));
    context.work = () => unchecked.forEach((name) => matches.set(name, pattern.test(name)));
    try {
      // Only a script's timeout can stop a regex that is under way.
      if (unchecked.length > 0 && !isTooSlow)
        script.runInContext(context, { timeout: TIME_LIMIT_MS });
    } catch {
      isTooSlow = true;
    }
    return isTooSlow ? undefined : names.filter((name) => !matches.get(name));
  };
}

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
        const mismatches = scope.once(mismatchFinder, source)(entities.map(({ name }) => name));
        if (!mismatches) {
          yield {
            message: `cannot be checked against the naming pattern /${source}/, which takes too long`,
            hint: 'In the rules file, take out the repetition of a repetition, such as (a+)+.',
          };
        }
        for (const name of mismatches ?? []) {
          yield {
            entity: scope.get(kind, name),
            path: ['name'],
            message: `has a name that does not match /${source}/`,
            hint: 'Rename it, with `renamedFrom` if it is in GTM already.',
          };
        }
      }
    }
  },
});
