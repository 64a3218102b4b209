/** What is left for the user to do, since `init` changes no file that is there. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isInside, repositoryOf } from '../../definition/read/paths.js';
import { PLACEHOLDER_ID } from '../../model/target.js';
import { DEFINITION, IGNORED, PLACEHOLDER_MEASUREMENT_ID } from './files.js';

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function gitignore(cwd: string): string | undefined {
  const bare = (line: string) => line.trim().replace(/^(\*\*)?\/|\/$/g, '');
  const lines = textOf(join(cwd, '.gitignore')).split('\n').map(bare);
  const missing = IGNORED.filter((line) => !lines.includes(bare(line)));
  return missing.length > 0 ? `Add these lines to .gitignore: ${missing.join('  ')}` : undefined;
}

function placeholders(cwd: string): string | undefined {
  const text = textOf(join(cwd, DEFINITION));
  const left = [PLACEHOLDER_ID, PLACEHOLDER_MEASUREMENT_ID].filter((id) => text.includes(id));
  return left.length > 0 ? `Replace ${left.join(' and ')} in ${DEFINITION}.` : undefined;
}

/** The workflows run `npm ci`, on a machine that has only the repository. */
function installation(cwd: string): string | undefined {
  const source = /"gtmctl"\s*:\s*"([^"]*)"/.exec(textOf(join(cwd, 'package.json')))?.[1];
  const path = source && /^file:(.*)/.exec(source)?.[1];
  const isLocal = source?.startsWith('git+file:') || (path && !isInside(cwd, resolve(cwd, path)));
  if (source === undefined || isLocal) {
    return "The workflows install gtmctl from this repository's package.json. Put its tarball (from `npm pack`) here, run `npm install --save-dev ./gtmctl-*.tgz`, and commit the tarball, package.json and package-lock.json.";
  }
  if (!existsSync(join(cwd, 'package-lock.json')))
    return 'The workflows run `npm ci`, which needs a package-lock.json. Run `npm install`.';
  return path ? `Commit ${path} too: the workflows install gtmctl from it.` : undefined;
}

function location(cwd: string): string | undefined {
  return (repositoryOf(cwd) ?? cwd) === cwd
    ? undefined
    : 'GitHub reads workflows only at the root of a repository. Move .github there, and correct the paths in it.';
}

export function adviceFor(cwd: string): string[] {
  return [
    ...[placeholders, gitignore, installation, location].flatMap((advise) => advise(cwd) ?? []),
    "To let the workflows reach GTM, follow docs/github-actions.md in gtmctl's package. Until then, nothing is deployed.",
  ];
}
