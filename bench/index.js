// `npm run bench -- [--write | PART...]`. Markdown goes to stdout and progress to stderr. Exits 1 if
// a run goes wrong; a missed target is only marked, since times depend on the machine.
import { readFileSync, writeFileSync } from 'node:fs';
import { delay } from './delay.js';
import { growth } from './growth.js';
import { history } from './history.js';
import { quota } from './quota.js';
import { machine } from './report.js';
import { requests } from './requests.js';
import { startUp } from './start-up.js';
import { verify } from './verify.js';

const PAGE = new URL('../docs/benchmarks.md', import.meta.url);
const HEADING = '## Results';
// Start-up comes first: once this process has held large containers, it starts others more slowly.
const PARTS = { 'start-up': startUp, verify, requests, quota, delay, history, growth };

const args = process.argv.slice(2);
const isWriting = args.join() === '--write';
const names = isWriting || args.length === 0 ? Object.keys(PARTS) : args;
if (!names.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Give --write alone, or any of: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}

let results = '';
function print(block) {
  results += `\n${block}\n`;
  console.log(`${block}\n`);
}

print(HEADING);
print(machine());
for (const name of names) {
  console.error(`Measuring ${name}`);
  print(await PARTS[name]());
}
if (isWriting) {
  const [method] = readFileSync(PAGE, 'utf8').split(`\n${HEADING}\n`);
  writeFileSync(PAGE, method + results);
}
