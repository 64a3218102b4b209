import { dirname } from 'node:path';
import { realPath, repositoryOf } from '../../definition/read/paths.js';
import type { Commit } from '../../deploy/record/metadata.js';
import type { Env } from '../../model/secrets.js';
import { commitAt, tryGit } from './git.js';

/** The commit that a definition is at, for version notes. Empty outside git. */
export function commitOf(definition: string | undefined, env: Env): Commit {
  if (definition === undefined) return {};
  const folder = dirname(definition);
  // Git gets this process's environment, which a library caller's `env` does not replace.
  const mayBeInGit = repositoryOf(realPath(folder)) ?? process.env.GIT_DIR;
  const commit = mayBeInGit && commitAt('HEAD', folder);
  if (!commit) return { commit: /^[0-9a-f]{7,64}$/.exec(env.GITHUB_SHA ?? '')?.[0] };
  const edits = tryGit(['status', '--porcelain', '--untracked-files=no'], folder);
  const subject = tryGit(['log', '-1', '--no-show-signature', '--format=%s'], folder);
  return {
    commit: edits ? `${commit} with uncommitted changes` : commit,
    subject: subject?.slice(0, 200) || undefined,
  };
}
