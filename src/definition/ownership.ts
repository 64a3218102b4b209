/** The keys that say whose a definition is, where its container is, and which version it has seen. No base can set them. */
import { relative } from 'node:path';
import { error, type Problem } from '../model/problem.js';
import { containerId, parsePath, type Target } from '../model/target.js';
import { child, textOf, type Node } from './node.js';
import { realPath, repositoryOf } from './read/paths.js';

export type Ownership = Pick<Target, 'owner' | 'ownerPath' | 'syncedWith' | 'path'>;

export function ownerPathOf(file: string, cwd: string): string {
  const path = realPath(file);
  return relative(repositoryOf(path) ?? realPath(cwd), path).replaceAll('\\', '/');
}

function syncedWithOf(node: Node | undefined, problems: Problem[]): Target['syncedWith'] {
  if (!node) return undefined;
  const [, id = '', version] = /^([^@]*)@([1-9]\d*)$/.exec(textOf(node)?.trim() ?? '') ?? [];
  const container = containerId(id);
  if (container && version) return { container, version };
  const hint = 'Write it as GTM-XXXXXXX@47, or let `gtmctl pull` set it.';
  problems.push(error(`"${textOf(node)}" is not a container and a version.`, hint, node.at));
  return undefined;
}

function pathOf(node: Node | undefined, problems: Problem[]): string | undefined {
  const path = textOf(node)?.trim();
  if (!node || parsePath(path)) return path;
  const hint = 'Write it as accounts/1/containers/2, which `gtmctl doctor` gives, or leave it out.';
  problems.push(error(`"${path}" is not a container's path.`, hint, node.at));
  return undefined;
}

/** `source` is the file's root, or an item of its `containers`. */
export function ownershipOf(root: Node, source: Node, cwd: string, problems: Problem[]): Ownership {
  const stated = (key: string) => child(source, key) ?? child(root, key);
  return {
    owner: textOf(stated('owner'))?.trim() || undefined,
    ownerPath: ownerPathOf(root.at.file, cwd),
    syncedWith: syncedWithOf(stated('syncedWith'), problems),
    path: pathOf(stated('path'), problems),
  };
}
