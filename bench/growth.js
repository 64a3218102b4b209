// Time and memory of each job, at one size and at ten times that size.
import assert from 'node:assert/strict';
import { gtmctl } from './measure.js';
import { withProject } from './project.js';
import { count, table, within } from './report.js';

const PAIRS = [
  [{ entities: 300 }, { entities: 3000 }],
  [
    { entities: 200, markets: 10 },
    { entities: 200, markets: 100 },
  ],
];
const LIMIT = { seconds: 3, peakMB: 400 };
/** For each pair, the job that must stay within LIMIT. */
const LIMITED = ['`plan`', '`validate`'];

async function life(project) {
  const earlier = project.shop;
  const validate = await gtmctl(['validate', '--strict', '--format', 'json'], project.folder);
  assert.equal(JSON.parse(validate.stdout).checked, earlier.markets.length);
  const first = await project.firstDeploy();
  project.edit({ revision: 2 });
  const plan = await project.plan({ changes: 1 });
  const change = await project.deploy({ updated: 1 });
  const rollback = await project.rollback(earlier);
  await project.editByHand(earlier.entities / 20, 'By hand');
  return {
    '`validate`': validate,
    'First deploy': first,
    '`plan`': plan,
    'Publish a change': change,
    'Rollback, until live': rollback,
    '`pull`': await project.pull(),
  };
}

function cells(small, large, isLimited) {
  const figure = (run, name, text) =>
    run === small
      ? text
      : within(run[name], Math.min(10 * small[name], isLimited ? LIMIT[name] : Infinity), text);
  return [small, large].map(
    (run) =>
      `${figure(run, 'seconds', run.seconds.toFixed(1))}/${figure(run, 'peakMB', count(run.peakMB))}`,
  );
}

export async function growth() {
  const pairs = [];
  for (const [small, large] of PAIRS)
    pairs.push([await withProject(small, life), await withProject(large, life)]);
  const sizes = PAIRS.flat().map(({ entities, markets = 1 }) => `${markets}×${count(entities)}`);
  const rows = Object.keys(pairs[0][0]).map((job) => [
    job,
    ...pairs.flatMap(([small, large], at) => cells(small[job], large[job], LIMITED[at] === job)),
  ]);
  return ['Seconds/megabytes, by markets × entities:', table(['Job', ...sizes], rows)].join('\n\n');
}
