/**
 * released.json holds what a release did in each run of these tests: its exit code, and every key
 * of its result with the value's type. Today's code may add to that, and may drop nothing.
 *
 * To record new runs, set GTMCTL_RECORD_FROM to a built checkout of the release, and run this
 * folder with --no-file-parallelism. Never record today's code to make a test pass.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';

export const RELEASE = process.env.GTMCTL_RECORD_FROM;

const FILE = new URL('released.json', import.meta.url);
export const recorded = () => JSON.parse(readFileSync(FILE, 'utf8'));

/** Programs branch on these keys, so their values are compared too. */
const COMPARED_BY_VALUE = /\.(code|status|action|changed|severity|local)$/;

function factsOf(value, path = '') {
  if (value === undefined) return [];
  if (Array.isArray(value))
    return [`${path}:array`, ...value.flatMap((item) => factsOf(item, `${path}[]`))];
  if (value === null) return [`${path}:null`];
  if (typeof value === 'object')
    return Object.entries(value).flatMap(([key, item]) => factsOf(item, `${path}.${key}`));
  return [COMPARED_BY_VALUE.test(path) ? `${path}=${value}` : `${path}:${typeof value}`];
}

/** Compares a result with the release's result for the run of this name. */
export function expectAsReleased(name, result, log = '') {
  const facts = [...new Set(factsOf(result))].sort();
  const runs = recorded();
  if (RELEASE) {
    writeFileSync(FILE, `${JSON.stringify({ ...runs, [name]: facts.join(' ') }, null, 2)}\n`);
    return;
  }
  expect(runs[name], `"${name}" is not recorded`).toBeTypeOf('string');
  const missing = runs[name].split(' ').filter((fact) => !facts.includes(fact));
  expect.soft(missing, `${name}\n${log}`).toEqual([]);
}
