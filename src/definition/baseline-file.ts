/** The baseline file: the findings that a team has accepted, one on each line. */
import { z } from 'zod';
import { child, plain } from './node.js';
import { readChecked } from './read/checked.js';

const entry = z.strictObject({
  rule: z.string(),
  entity: z.string().describe('KIND:NAME. Absent for a finding about the container.').optional(),
  field: z.string().optional(),
  count: z.int().min(1).describe('How many such findings there are. Default: 1.').optional(),
  containers: z.array(z.string()).describe('Ids or names. Default: all.').optional(),
});

export type BaselineEntry = z.output<typeof entry>;

export const baselineFileSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(1),
  findings: z.array(entry).nullable(),
});

/** Throws a UserError with every problem in the file. */
export async function loadBaseline(file: string): Promise<BaselineEntry[]> {
  const findings = child(await readChecked(file, () => baselineFileSchema), 'findings');
  return ((findings && plain(findings)) ?? []) as BaselineEntry[];
}
