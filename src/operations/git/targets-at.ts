/** Definitions as they were in a commit. */
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { isDefinitionFileName } from '../../definition/discover.js';
import { loadTargets } from '../../definition/load.js';
import { isInside, realPath, repositoryOf } from '../../definition/read/paths.js';
import { hasErrors, UserError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import type { Run } from '../run.js';
import { commitAt, git } from './git.js';

/** The repository of the definitions, their real paths, and the commit that `ref` names there. */
export function requireCommit(ref: string, config: readonly string[], { cwd }: Run) {
  const paths = config.map((path) => realPath(resolve(cwd, path)));
  const repository = repositoryOf(paths[0] ?? cwd);
  if (!repository || !paths.every((path) => isInside(repository, path)))
    throw new UserError(
      `git:${ref} needs the definitions to be in one git repository.`,
      'Check --config.',
    );
  const commit = commitAt(ref, repository);
  if (commit) return { repository, paths, commit };
  throw new UserError(
    `git has no commit "${ref}".`,
    'Check the name. In a shallow clone, fetch it first (actions/checkout: fetch-depth: 0).',
  );
}

/** The whole commit, since a base or a script may be anywhere in it. The user's index is not touched. */
function extract(commit: string, repository: string, folder: string): void {
  // The .git folder keeps the old definitions' paths inside the copy.
  mkdirSync(join(folder, '.git'), { recursive: true });
  const env = { GIT_INDEX_FILE: `${folder}.index` };
  git(
    ['-c', 'core.sparseCheckout=false', '-c', 'core.splitIndex=false', 'read-tree', commit],
    repository,
    env,
  );
  git(['checkout-index', '--all', `--prefix=${folder}/`], repository, env);
}

function holdsDefinitions(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats !== undefined;
  return readdirSync(path).some(isDefinitionFileName);
}

/** Copies the commit to `folder`, which the caller removes. A path that it lacks has no targets. */
export async function targetsAt(
  ref: string,
  config: readonly string[],
  folder: string,
  run: Run,
): Promise<Target[]> {
  const { repository, paths, commit } = requireCommit(ref, config, run);
  extract(commit, repository, folder);

  const present = paths
    .map((path) => relative(repository, path))
    .filter((path) => holdsDefinitions(join(folder, path)));
  if (present.length === 0) return [];
  const { targets, problems } = await loadTargets({
    config: present,
    cwd: folder,
    env: run.env,
    purpose: 'read',
  });
  if (!hasErrors(problems)) return targets;
  throw new UserError(
    problems
      .filter(({ severity }) => severity === 'error')
      .map(({ at, ...problem }) => ({
        ...problem,
        at: at && { ...at, file: `${ref}:${relative(folder, at.file)}` },
      })),
  );
}
