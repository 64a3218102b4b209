import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runAction } from '../action/runner.js';
import { linksOf } from '../docs/pages.js';
import { project, ROOT } from '../support/cli.js';
import { gtmProject } from '../support/gtm.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Unpacks the tarball as npm would, with only the declared dependencies in its reach. */
function install(cwd) {
  // npm 10 runs `prepare` despite --ignore-scripts, and would rebuild dist under the other tests.
  const source = project({ 'package.json': { ...manifest, scripts: {} } }).cwd;
  for (const name of readdirSync(ROOT).filter(
    (one) => !/^(node_modules|\.git|package.json)$/.test(one),
  ))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  const args = ['pack', '--offline', '--no-update-notifier', '--silent'];
  const tarball = execFileSync('npm', args, { cwd: source, encoding: 'utf8' }).trim();

  const folder = join(cwd, 'node_modules/gtmctl');
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['xzf', join(source, tarball), '--strip-components=1'], { cwd: folder });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(join(cwd, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  return folder;
}

test('the tarball starts a repository, deploys it, and serves as its Action', async () => {
  const { cwd, env, read } = await gtmProject();
  const folder = install(cwd);
  const bin = join(folder, manifest.bin.gtmctl);
  const gtmctl = (line) =>
    execFileSync(process.execPath, [bin, ...line.split(' ')], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
    });

  expect(readFileSync(bin, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(gtmctl('init --yes').match(/^Wrote /gm)).toHaveLength(8);
  expect(gtmctl('apply --local --validate --publish')).toContain('Published version');
  expect(gtmctl('plan --local --exit-code')).toContain('No changes.');
  for (const name of readdirSync(join(cwd, 'containers'))) {
    const [, schema] = /\$schema=(.*)/.exec(read(`containers/${name}`));
    expect(existsSync(join(cwd, 'containers', schema)), schema).toBe(true);
  }

  const { code, log, outputs } = await runAction(
    { command: 'deploy' },
    { cwd, env, actionPath: folder },
  );
  expect([code, outputs.changed], log).toEqual([0, 'true']);
  for (const link of linksOf('README.md'))
    expect(existsSync(join(folder, link.split('#')[0])), link).toBe(true);
  for (const name of ['src', 'test', 'containers', '.github/workflows/test.yml'])
    expect(existsSync(join(folder, name)), name).toBe(false);
});
