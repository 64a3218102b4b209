import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { project, ROOT } from '../support/cli.js';

function example() {
  const folder = project();
  cpSync(join(ROOT, 'containers'), join(folder.cwd, 'containers'), { recursive: true });
  return folder;
}

it('is deployed by `npm start`, which is brief, changes nothing again and suggests what works', async () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const script = join(ROOT, scripts.start.split(' ')[1]);
  const { cwd, run } = example();
  const start = () => spawnSync(process.execPath, [script], { cwd, encoding: 'utf8' });
  const [first, second] = [start(), start()];

  expect([first.status, second.status], first.stderr).toEqual([0, 0]);
  expect(first.stderr + second.stderr).not.toMatch(/warning/i);
  expect((first.stdout + first.stderr).split('\n').length).toBeLessThan(30);
  expect(first.stdout.match(/ created, .* Published version 2\./g)).toHaveLength(3);
  expect(second.stdout.match(/No changes\. Version 2 is still live\./g)).toHaveLength(3);

  const suggested = first.stdout.match(/(?<=^ {2}node dist\/cli\/bin\.js ).*?(?= +#)/gm);
  expect(suggested).toContain('test');
  for (const line of suggested) {
    const { code, output } = await run(line);
    expect(code, output).toBe(0);
    if (line === 'test') expect(output).not.toMatch(/warning/i);
  }
});

it('has a server container that deploys', async () => {
  const { run } = example();

  expect((await run('apply --local --validate --publish --config containers/server')).code).toBe(0);
  expect((await run('plan --local --exit-code --config containers/server')).code).toBe(0);
});

it('says why a scenario fails when a tag loses its consent setting', async () => {
  const { run, read, write } = example();
  const file = 'containers/markets.yaml';
  write({ [file]: read(file).replace(/^ *consent: .*\n/m, '') });
  const result = await run(['test', '--container', 'UK Store']);

  expect(result.code).toBe(1);
  expect(result.stdout).toContain('"Affiliate - sale" fired, and should not have.');
  expect(result.stdout).toContain('but it has no `consent` setting.');
});
