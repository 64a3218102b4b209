import { dirname } from 'node:path';
import type { Env } from '../../model/secrets.js';
import { commitAt, tryGit } from './git.js';

/** The commit that a definition is at, for version notes. Undefined outside git. */
export function commitOf(definition: string | undefined, env: Env): string | undefined {
  if (definition === undefined) return undefined;
  const folder = dirname(definition);
  const commit = commitAt('HEAD', folder);
  if (!commit) return /^[0-9a-f]{7,64}$/.exec(env.GITHUB_SHA ?? '')?.[0];
  const edits = tryGit(['status', '--porcelain', '--untracked-files=no'], folder);
  return edits ? `${commit} with uncommitted changes` : commit;
}
