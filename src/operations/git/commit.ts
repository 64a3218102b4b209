import { execFile } from 'node:child_process';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import type { Env } from '../../model/secrets.js';

/** The commit that a definition is at, for version notes. Undefined outside git. */
export async function commitOf(
  definition: string | undefined,
  env: Env,
): Promise<string | undefined> {
  if (definition === undefined) return undefined;
  const git = async (...args: string[]) =>
    (await promisify(execFile)('git', args, { cwd: dirname(definition) })).stdout.trim();
  try {
    const [commit, edits] = await Promise.all([
      git('rev-parse', 'HEAD'),
      git('status', '--porcelain', '--untracked-files=no'),
    ]);
    return edits ? `${commit} with uncommitted changes` : commit;
  } catch {
    return /^[0-9a-f]{7,64}$/.exec(env.GITHUB_SHA ?? '')?.[0];
  }
}
