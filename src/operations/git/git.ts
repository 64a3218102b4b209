/** The one way to run git. */
import { spawnSync } from 'node:child_process';
import { repositoryOf } from '../../definition/read/paths.js';
import { UserError } from '../../model/problem.js';
import type { Env } from '../../model/secrets.js';

function spawnGit(args: readonly string[], cwd: string, env: Env = {}) {
  return spawnSync('git', args, {
    cwd,
    env: { ...process.env, GIT_LFS_SKIP_SMUDGE: '1', ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}

/** Its output, byte for byte. `env` adds to the environment of this process. */
export function gitOutput(args: readonly string[], cwd: string, env?: Env): string {
  const { error, status, stdout, stderr } = spawnGit(args, cwd, env);
  if (error)
    throw new UserError(`Could not run git: ${error.message}`, 'Check that it is installed.');
  if (status === 0) return stdout;
  const command = args.find((word) => /^[a-z-]+$/.test(word) && !word.startsWith('-'));
  throw new UserError(`git ${command} failed: ${stderr.trim()}`, 'Check the repository.');
}

/** Its output, trimmed. */
export const git = (...args: Parameters<typeof gitOutput>) => gitOutput(...args).trim();

/** Undefined when git fails, or is not installed. */
export function tryGit(args: readonly string[], cwd: string): string | undefined {
  const { status, stdout } = spawnGit(args, cwd);
  return status === 0 ? stdout.trim() : undefined;
}

/** The hash of the commit that a name stands for. */
export function commitAt(name: string, cwd: string): string | undefined {
  const hash = tryGit(['rev-parse', '--verify', '--end-of-options', `${name}^{commit}`], cwd);
  return /^[0-9a-f]+$/.exec(hash ?? '')?.[0];
}

/** The folder from which GitHub looks up the file of an annotation. */
export const checkoutRoot = (cwd: string, env: Env) =>
  repositoryOf(cwd) ?? (env.GITHUB_WORKSPACE || cwd);
