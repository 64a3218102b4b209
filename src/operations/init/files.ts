/** What `init` writes, by path from the project's folder. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stringify } from 'yaml';
import { DEFAULT_CONFIG } from '../../definition/discover.js';
import { schemaComment } from '../../definition/schema-comment.js';
import { packageUrl } from '../../model/package-files.js';
import { PLACEHOLDER_ID } from '../../model/target.js';
import { ownerFor } from '../git/owner.js';

export type Files = [path: string, content: string][];

export interface Ids {
  container?: string;
  measurement?: string;
}

export const PLACEHOLDER_MEASUREMENT_ID = 'G-XXXXXXXXXX';
export const DEFINITION = `${DEFAULT_CONFIG}/site.yaml`;
/** google-github-actions/auth leaves its credential in the workspace, as gha-creds-*.json. */
export const IGNORED = ['node_modules/', '.gtmctl/', 'gha-creds-*.json'];

const WORKFLOWS = '.github/workflows';
const SCHEMAS = { 'site.yaml': 'definition', 'site.test.yaml': 'scenarios', 'rules.yaml': 'rules' };

const read = (path: string) => readFileSync(packageUrl(path), 'utf8');

export function starterFiles(ids: Ids, cwd: string): Files {
  const owner = ownerFor(join(cwd, DEFINITION), basename(cwd));
  return Object.entries(SCHEMAS).map(([name, schema]) => {
    const path = `${DEFAULT_CONFIG}/${name}`;
    const text = read(`starter/${name}`)
      .replace(PLACEHOLDER_ID, ids.container ?? '$&')
      .replace(PLACEHOLDER_MEASUREMENT_ID, ids.measurement ?? '$&')
      .replace('OWNER', () => stringify(owner, { lineWidth: 0 }).trim());
    return [path, `${schemaComment(join(cwd, path), cwd, schema)}\n${text}`];
  });
}

/**
 * Our own workflow, with the Action taken from the installed package. The install comes before the
 * sign-in, so that no package's script meets the credential file, and runs whenever Node is set up.
 */
function fromPackage(workflow: string): string {
  return workflow
    .replace(
      /^( +)- uses: actions\/setup-node@.*\n( +if: .*\n)?(?:\1 .*\n)*/m,
      '$&$1- run: npm ci\n$2',
    )
    .replace(/- uses: \.\/$/m, '- uses: ./node_modules/gtmctl');
}

export function workflowFiles(): Files {
  return readdirSync(packageUrl(WORKFLOWS))
    .filter((name) => name.startsWith('gtm-'))
    .map((name) => `${WORKFLOWS}/${name}`)
    .map((path) => [path, fromPackage(read(path))]);
}
