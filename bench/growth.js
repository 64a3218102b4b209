// Time and memory of each job, at one size and at ten times that size.
import assert from 'node:assert/strict';
import { gtmctl } from './measure.js';
import { withProject } from './project.js';
import { count, table, within } from './report.js';

const PAIRS = [
  [{ entities: 300 }, { entities: 3000 }],
  [
    { entities: 60, markets: 10 },
    { entities: 60, markets: 100 },
  ],
];
const LIMIT = { seconds: 3, peakMB: 400 };

async function validate({ folder, shop }) {
  const run = await gtmctl(['validate', '--format', 'json'], folder);
  assert.equal(JSON.parse(run.stdout).checked, shop.markets.length);
  return run;
}

async function life(project) {
  const earlier = project.shop;
  const validation = await validate(project);
  const first = await project.firstDeploy();
  project.edit({ revision: 2 });
  const plan = await project.plan({ changes: 1 });
  const change = await project.deploy({ updated: 1 });
  const rollback = await project.rollback(earlier);
  await project.editByHand(
    'By hand',
    Math.ceil(earlier.entities / 25),
    Math.ceil(earlier.entities / 100),
  );
  return {
    '`validate`': validation,
    'First deploy': first,
    '`plan`': plan,
    'Publish a change': change,
    'Rollback, until live': rollback,
    '`pull`': await project.pull(),
  };
}

const cell = ({ seconds, peakMB }, limit = {}) =>
  `${within(seconds, limit.seconds, seconds.toFixed(1))}/${within(peakMB, limit.peakMB, count(peakMB))}`;

function cells(small, large, limit = {}) {
  const most = (figure) => Math.min(10 * small[figure], limit[figure] ?? Infinity);
  return [cell(small), cell(large, { seconds: most('seconds'), peakMB: most('peakMB') })];
}

export async function growth() {
  const pairs = [];
  for (const [small, large] of PAIRS)
    pairs.push([await withProject(small, life), await withProject(large, life)]);
  const wide = await withProject({ entities: 200, markets: 100 }, validate);
  const sizes = PAIRS.flat().map(({ entities, markets = 1 }) => `${markets}×${count(entities)}`);
  const [deep, fleet] = pairs;
  const rows = Object.keys(deep[0]).map((job) => [
    job,
    ...cells(deep[0][job], deep[1][job], job === '`plan`' ? LIMIT : undefined),
    ...cells(fleet[0][job], fleet[1][job]),
  ]);
  return [
    `Seconds/megabytes, by markets × entities. \`validate\` of 100×200 takes ${cell(wide, LIMIT)}.`,
    table(['Job', ...sizes], rows),
  ].join('\n\n');
}
