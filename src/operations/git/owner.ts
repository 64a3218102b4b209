import { basename, dirname, extname } from 'node:path';
import { repositoryOf } from '../../definition/read/paths.js';
import { tryGit } from './git.js';

/** `org/repo` from the origin remote, else the name of the repository's folder. */
function repositoryName(folder: string): string | undefined {
  const root = repositoryOf(folder);
  if (!root) return undefined;
  const url = tryGit(['config', '--get', 'remote.origin.url'], root) ?? '';
  // Only the path is kept: what comes before it may hold a token.
  const path = url.replace(/^\w[\w+.-]*:\/\/[^/]*|^[^/]*:/, '').replace(/(\.git)?\/*$/, '');
  const names = path.split(/[\\/]/).filter((name) => /\w/.test(name));
  return names.slice(-2).join('/') || basename(root);
}

/**
 * The `owner` for a new definition. `prune: owned` deletes by it, so it names the repository too.
 * `project` stands in for the repository outside git.
 */
export function ownerFor(definition: string, project?: string): string {
  const name = basename(definition, extname(definition));
  return [repositoryName(dirname(definition)) ?? project, name].filter(Boolean).join('/');
}
