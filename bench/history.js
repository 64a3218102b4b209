// A container in which colleagues have published many versions since gtmctl's last.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withProject } from './project.js';
import { table } from './report.js';

const VERSIONS = [30, 300];

function measure(versions) {
  return withProject({ entities: 60 }, async (project) => {
    await project.firstDeploy();
    for (let version = 1; version <= versions; version++)
      await project.editByHand(`Edit ${version}`, 1);
    const plan = await project.plan({ changes: 1 });
    const pull = await project.pull();
    // Writing the whole shop again would lose what was pulled.
    const base = join(project.folder, 'shop.yaml');
    writeFileSync(base, readFileSync(base, 'utf8').replace('revision: r1', 'revision: r2'));
    return [plan, pull, await project.deploy({ updated: 1 })];
  });
}

export async function history() {
  const rows = [];
  for (const versions of VERSIONS) {
    const runs = await measure(versions);
    rows.push([
      String(versions),
      ...runs.map((run) => `${run.requests}/${run.seconds.toFixed(1)}`),
    ]);
  }
  return [
    'Requests/seconds after versions made by hand:',
    table(['Versions', '`plan`', '`pull`', 'Next deploy'], rows),
  ].join('\n\n');
}
