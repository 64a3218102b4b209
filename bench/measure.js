// Runs the built CLI as a child process, and measures it from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../dist/cli/bin.js', import.meta.url));
const PROBE = new URL('probe.js', import.meta.url).href;

// Nothing else is inherited: NODE_EXTRA_CA_CERTS alone can triple the time of `node -e 0`.
const ENV = { PATH: process.env.PATH, METADATA_SERVER_DETECTION: 'none' };

/** Throws unless the process exits with 0. */
export async function node(args, cwd, env = {}) {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...ENV, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: 300_000,
    killSignal: 'SIGKILL',
  });
  const [[status, signal], stdout, stderr, probed] = await Promise.all([
    once(child, 'close'),
    ...child.stdio.slice(1).map(text),
  ]);
  if (status === 0) return { start, seconds: (performance.now() - start) / 1000, stdout, probed };
  const said = [stdout, stderr].map((output) => output.slice(-2000));
  throw new Error([`node ${args.join(' ')} ended with ${signal ?? status}.`, ...said].join('\n'));
}

/** With the probe: `seconds` leaves out the quota's waits, which are `waitSeconds`. */
export async function gtmctl(args, cwd) {
  const { probed, ...run } = await node(['--import', PROBE, CLI, ...args], cwd);
  return { ...run, ...JSON.parse(probed) };
}

/** Each job's median seconds. The jobs take turns, so that a busy moment slows them all alike. */
export async function medianSeconds(rounds, jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, job] of jobs.entries()) times[index].push((await job()).seconds);
  return times.map((seconds) => seconds.sort((a, b) => a - b)[Math.floor(rounds / 2)]);
}

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'gtmctl-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
