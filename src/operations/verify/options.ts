/** Refuses options that do not go together, before a browser starts. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isScenarioFile } from '../../definition/discover.js';
import { UserError } from '../../model/problem.js';
import { RECORDED } from './scenario-file.js';
import type { VerifyOptions } from './verify.js';

function requireRange(flag: string, value: number | undefined, most: number): void {
  if (value === undefined || (value > 0 && value <= most)) return;
  throw new UserError(`${flag} takes a number above 0, and up to ${most}.`);
}

function requireWritable(flag: string, path: string | undefined, cwd: string): void {
  if (path === undefined || !statSync(resolve(cwd, path), { throwIfNoEntry: false })?.isDirectory())
    return;
  throw new UserError(`"${path}" is a folder.`, `Give ${flag} the name of a file.`);
}

export function checkOptions(options: VerifyOptions, hasAddresses: boolean, cwd: string): void {
  const { simulate, environment, site, pages, timeout, record, report } = options;
  requireRange('--pages', pages, 50);
  requireRange('--timeout', timeout, 300);
  requireWritable('--report', report, cwd);
  requireWritable('--record', record, cwd);
  if (simulate && environment !== undefined)
    throw new UserError(
      '--simulate and --environment name two containers to run.',
      'Keep one of them.',
    );
  if (hasAddresses && (simulate || site !== undefined))
    throw new UserError(
      `${simulate ? '--simulate' : '--site'} is for journey files.`,
      'Name one in place of the address.',
    );
  if (!hasAddresses && pages !== undefined)
    throw new UserError(
      '--pages is for an address.',
      'Name one: gtmctl verify https://shop.example --pages 5.',
    );
  if (report !== undefined && /\.(ya?ml|jsonc?)$/i.test(report))
    throw new UserError(
      `--report writes HTML, and "${report}" is not such a file.`,
      'Name it report.html.',
    );
  if (record === undefined) return;
  const file = resolve(cwd, record);
  if (!isScenarioFile(file) || !/\.ya?ml$/i.test(file))
    throw new UserError(
      `\`gtmctl test\` would not find "${record}".`,
      'Give --record a name that ends in .test.yaml.',
    );
  if (existsSync(file) && !readFileSync(file, 'utf8').startsWith(RECORDED))
    throw new UserError(
      `"${record}" exists, and --record did not write it.`,
      'Give --record another name.',
    );
}
