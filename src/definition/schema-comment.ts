import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageUrl } from '../model/package-files.js';
import { isInside, realPath, repositoryOf } from './read/paths.js';

const DIST = fileURLToPath(packageUrl('dist'));
const INSTALLED = 'node_modules/gtmctl/dist';

/**
 * The first line of a YAML file, which gives editors its schema. The path is relative, so that it
 * works in every checkout. `file` is absolute, and need not exist yet.
 */
export function schemaComment(file: string, cwd: string, schema = 'definition'): string {
  const folder = realPath(dirname(file));
  const project =
    repositoryOf(folder) ?? (isInside(realPath(cwd), folder) ? realPath(cwd) : folder);
  // pnpm's own folder has the version in its name, so use the link to it, which survives upgrades.
  const isStable = isInside(project, DIST) && !DIST.includes(`${sep}.pnpm${sep}`);
  const path = relative(folder, isStable ? DIST : join(project, INSTALLED));
  return `# yaml-language-server: $schema=${path.replaceAll(sep, '/')}/${schema}.schema.json`;
}
