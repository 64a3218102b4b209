/** Runs a line of the manual in a `gtmProject`, where the emulator stands in for Google. */
import { execFileSync } from 'node:child_process';
import { expect, onTestFinished } from 'vitest';
import { gitIn } from '../action/runner.js';

/** `login --logout` does not, but it would remove the login of whoever runs the tests. */
const NEEDS_GOOGLE = /^(gcloud|bq|gtmctl login) |--bigquery |^GTMCTL_LIVE_CONTAINER=/;
/** In a fresh clone, this package's own scripts install it first. */
const INSTALLS = /^npm (install|ci|start|test|pack|run --silent bench)\b/;

export const isOnline = (line) => NEEDS_GOOGLE.test(line) || INSTALLS.test(line);

const wordsOf = (line) =>
  Array.from(line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g), ([, a, b, c]) => a ?? b ?? c);

/** Takes a free port in place of the one shown, and serves until the test ends. */
async function serve(gtm, words) {
  const at = words.indexOf('--port');
  const args = [...(at < 0 ? words : words.toSpliced(at, 2)), '--port', '0'];
  const stop = new AbortController();
  gtm.served = await new Promise((resolve, reject) => {
    const onOutput = (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]);
    const finished = gtm.run(args, { signal: stop.signal, onOutput });
    void finished.then(({ output }) => reject(new Error(output)));
    onTestFinished(async () => {
      stop.abort();
      expect((await finished).code).toBe(0);
    });
  });
  return { code: 0, output: '' };
}

async function execute(gtm, line) {
  const [, inner] = /^eval "\$\((.*)\)"$/.exec(line) ?? [];
  if (inner) {
    const result = await execute(gtm, inner);
    execFileSync('bash', ['-ec', result.stdout]);
    return result;
  }
  const [program, ...words] = wordsOf(line.replace(/^npx | > \S+$/g, ''));
  if (program === 'curl') {
    const { pathname, search } = new URL(words.at(-1));
    const response = await fetch(new URL(pathname + search, gtm.served));
    return { code: response.ok ? 0 : response.status, output: await response.text() };
  }
  if (program === 'git') return { code: 0, output: gitIn(gtm.cwd)(...words) };
  if (program !== 'gtmctl') throw new Error(`Nothing runs this line: ${line}`);
  const isServer = words[0] === 'emulator' || words[1] === 'serve';
  return isServer ? serve(gtm, words) : gtm.run(words);
}

/** It must exit 0, or as its `# exits N` comment says. Returns its output. */
export async function expectToRun(gtm, line) {
  const { code, output } = await execute(gtm, line.replace(/ +# .*/, ''));
  expect(code, `${line}\n${output}`).toBe(Number(/# exits (\d+)/.exec(line)?.[1] ?? 0));
  return output;
}
