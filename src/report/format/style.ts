import { relative, isAbsolute } from 'node:path';
import picocolors from 'picocolors';
import type { Location } from '../../model/problem.js';

/** How a view is shown. */
export interface Style {
  colour: ReturnType<typeof picocolors.createColors>;
  /** File paths are shown from here. */
  cwd: string;
  /** Fold nothing. */
  verbose: boolean;
}

export function styleOf(cwd: string, coloured: boolean, verbose = true): Style {
  return { cwd, verbose, colour: picocolors.createColors(coloured) };
}

/** With forward slashes, and relative unless that is longer and leaves `cwd`. */
export function shortPath(file: string, cwd: string): string {
  const path = isAbsolute(file) ? relative(cwd, file) : file;
  return (path.length < file.length || !path.startsWith('..') ? path : file).replaceAll('\\', '/');
}

export function locationText({ file, line }: Location, cwd: string): string {
  return `${shortPath(file, cwd)}:${line}`;
}
