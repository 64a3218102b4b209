/** The rules file: for each rule, a severity and its options. */
import { z } from 'zod';
import { isObject } from '../model/objects.js';
import { child, entriesOf, plain } from './node.js';
import { readChecked } from './read/checked.js';

const SEVERITIES = ['error', 'warning', 'off'] as const;

interface RuleInfo {
  id: string;
  summary: string;
  options?: z.ZodRawShape;
}

interface RuleSetting {
  severity?: (typeof SEVERITIES)[number];
  options: Record<string, unknown>;
}

export function rulesFileSchema(rules: readonly RuleInfo[]): z.ZodType {
  const severity = z.enum(SEVERITIES);
  const settings = rules.map(({ id, summary, options }) => {
    const forms = [z.string().pipe(severity), z.strictObject({ severity, ...options }).partial()];
    const setting = z.union(forms, { error: 'error, warning, off, or a map of options' });
    return [id, setting.describe(summary).optional()] as const;
  });
  return z.strictObject({
    $schema: z.string().optional(),
    formatVersion: z.literal(1).optional(),
    rules: z.strictObject(Object.fromEntries(settings)).nullable(),
  });
}

/** The settings by rule id. Throws a UserError with every problem in the file. */
export async function loadRulesFile(
  file: string,
  rules: readonly RuleInfo[],
): Promise<Map<string, RuleSetting>> {
  const root = await readChecked(file, () => rulesFileSchema(rules));
  return new Map(
    entriesOf(child(root, 'rules')).map(([id, node]) => {
      const written = plain(node);
      const { severity, ...options } = isObject(written) ? written : { severity: written };
      return [id, { severity: severity as RuleSetting['severity'], options }];
    }),
  );
}
