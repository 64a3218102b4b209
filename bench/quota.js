// Jobs that come up against the quota, and how long they wait for it.
import { execFileSync } from 'node:child_process';
import { withProject } from './project.js';
import { count, duration, table, within } from './report.js';

const row = (name, { requests, waitSeconds }, limit) => [
  name,
  within(requests, limit, count(requests)),
  duration(waitSeconds),
];

async function threeMarkets(project) {
  await project.firstDeploy();
  project.edit({ revision: 2 });
  return [row('Publish a change, 3 markets', await project.deploy({ updated: 1 }), 24)];
}

async function oneMarketChanged(project) {
  await project.firstDeploy();
  const git = (...args) =>
    execFileSync('git', args, {
      cwd: project.folder,
      stdio: 'pipe',
      env: { PATH: process.env.PATH },
    });
  git('init');
  git('add', '.');
  git('-c', 'user.name=bench', '-c', 'user.email=bench@example.com', 'commit', '--message=Shop');
  const { markets } = project.shop;
  project.edit({ markets: markets.with(0, { ...markets[0], measurementId: 'G-NEW0000000' }) });
  const all = await project.runChecked(
    ['plan'],
    ({ container, changes }) => changes.length > 0 === (container === markets[0].id),
  );
  const changed = await project.plan({ changes: 15, markets: 1 }, '--changed-since', 'HEAD');
  return [row('`plan`, 1 of 100 markets changed', all), row('With `--changed-since`', changed, 3)];
}

/** The baseline of one call per entity differs only where many entities are written. */
async function firstDeploy() {
  const deploy = (...flags) =>
    withProject({ entities: 3000 }, (project) => project.firstDeploy(...flags));
  return [
    row('First deploy, 3,000 entities', await deploy(), 28),
    row('With `--no-bulk`', await deploy('--no-bulk')),
  ];
}

export async function quota() {
  return table(
    ['Job', 'Requests', 'Quota wait'],
    [
      ...(await withProject({ entities: 60, markets: 3 }, threeMarkets)),
      ...(await withProject({ entities: 60, markets: 100 }, oneMarketChanged)),
      ...(await firstDeploy()),
    ],
  );
}
