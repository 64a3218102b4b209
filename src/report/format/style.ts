import { relative, isAbsolute } from 'node:path';
import picocolors from 'picocolors';
import type { Location } from '../../model/problem.js';

/** What a view needs to know of the place where it is shown. */
export interface Style {
  colour: ReturnType<typeof picocolors.createColors>;
  /** File paths are shown from here. */
  cwd: string;
}

export function styleOf(cwd: string, coloured: boolean): Style {
  return { cwd, colour: picocolors.createColors(coloured) };
}

/** With forward slashes, and relative unless that would be the longer way. */
export function shortPath(file: string, cwd: string): string {
  const path = isAbsolute(file) ? relative(cwd, file) : file;
  return (path.length < file.length || !path.startsWith('..') ? path : file).replaceAll('\\', '/');
}

export function place({ file, line }: Location, cwd: string): string {
  return `${shortPath(file, cwd)}:${line}`;
}
