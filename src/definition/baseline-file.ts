/** The baseline file: the findings that a team has accepted, one on each line. */
import { existsSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { z } from 'zod';
import { UserError, type Location } from '../model/problem.js';
import { printable } from '../model/text.js';
import { child, plain } from './node.js';
import { readChecked } from './read/checked.js';
import { isJsonFile } from './read/document.js';
import { isInside, realPath, SHIPPED } from './read/paths.js';

const entry = z.strictObject({
  rule: z.string(),
  /** `KIND:NAME`. Absent for a finding about the whole container. */
  entity: z.string().optional(),
  field: z.string().optional(),
  /** Default: 1. */
  count: z.int().min(1).optional(),
  /** Ids or names. Default: all that use the file. */
  containers: z.array(z.string()).optional(),
});

export type BaselineEntry = z.output<typeof entry>;

const schema = z.strictObject({
  formatVersion: z.literal(1).optional(),
  findings: z.array(entry).nullable(),
});

const HEADER = `# Accepted findings: they fail nothing, and a new one does.
# After you fix some, run \`gtmctl validate --update-baseline\`.`;

/** Where a definition's baseline goes, from the definition's folder. */
export function defaultBaselinePath(definition: string): string {
  const extension = extname(definition);
  return `${basename(definition, extension)}/baseline${extension}`;
}

/** The file that `baseline:` names. It need not exist, since `--update-baseline` creates it. */
export function resolveBaselinePath(path: string, at: Location, bounds: readonly string[]): string {
  const file = resolve(dirname(at.file), path.replaceAll('\\', '/'));
  if (bounds.some((bound) => bound !== SHIPPED && isInside(bound, realPath(file)))) return file;
  throw new UserError(
    `The file "${path}" is outside the definition's repository.`,
    'Move it into the repository (outside git: the working directory).',
    at,
  );
}

/** Throws a UserError with every problem in the file. */
export async function loadBaseline(file: string): Promise<BaselineEntry[]> {
  if (!existsSync(file)) {
    const hint = 'Correct `baseline:`, or write the file with `gtmctl validate --update-baseline`.';
    throw new UserError('This baseline does not exist.', hint, { file, line: 1 });
  }
  const root = await readChecked(file, ({ is }) => (is === 'null' ? z.null() : schema));
  const findings = child(root, 'findings');
  return findings ? (plain(findings) as BaselineEntry[]) : [];
}

function yamlValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlValue).join(', ')}]`;
  const isPlain =
    typeof value === 'string' &&
    /^[a-z][\w.-]*$/i.test(value) &&
    !/^(true|false|null)$/i.test(value);
  return isPlain ? value : printable(JSON.stringify(value));
}

/** The text of `file`, which is YAML or JSON by its name. */
export function printBaseline(entries: readonly BaselineEntry[], file: string): string {
  if (isJsonFile(file)) {
    const lines = entries.map((one) => `\n    ${JSON.stringify(one)}`);
    return `{\n  "formatVersion": 1,\n  "findings": [${lines.join(',')}\n  ]\n}\n`;
  }
  const lines = entries.map((one) => {
    const fields = Object.entries(one).filter(([, value]) => value !== undefined);
    return `\n  - { ${fields.map(([key, value]) => `${key}: ${yamlValue(value)}`).join(', ')} }`;
  });
  return `${HEADER}\nformatVersion: 1\nfindings:${lines.join('') || ' []'}\n`;
}
