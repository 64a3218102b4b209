import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const fromSource = import.meta.url.endsWith('.ts');
const sources = new Map<string, string>();

/** The JavaScript of one of this package's modules, named by the URL that it has once built. */
export function moduleSource(url: string): string {
  let source = sources.get(url);
  if (source === undefined) {
    source = fromSource
      ? stripTypes(readFileSync(new URL(url.replace(/\.js$/, '.ts')), 'utf8'))
      : readFileSync(new URL(url), 'utf8');
    sources.set(url, source);
  }
  return source;
}

/** Only the project's own tests run from src/, and they have the bundler installed. */
function stripTypes(source: string): string {
  const require = createRequire(import.meta.url);
  const { transformSync } = require('rolldown/utils') as typeof import('rolldown/utils');
  return transformSync('module.ts', source, { tsconfig: false }).code;
}
