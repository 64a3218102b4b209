import { test } from 'vitest';
import { startGitHub } from '../action/github.js';
import { gitIn, runAction } from '../action/runner.js';
import { FILE } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';
import { expectAsReleased, RELEASE } from './release.js';
import { first, second } from './scripts.js';

test('the inputs and outputs of the Action', async () => {
  const gtm = await gtmProject(first);
  const github = await startGitHub();
  const git = gitIn(gtm.cwd);
  git('init', '--initial-branch', 'main');
  git('add', '.');
  git('commit', '--message', 'First');
  github.tip = git('rev-parse', 'HEAD');

  async function check(name, inputs) {
    const options = { cwd: gtm.cwd, env: gtm.env, github, actionPath: RELEASE };
    const { code, log, outputs } = await runAction(inputs, options);
    // As keys, so that the version numbers are compared too.
    const versions = { [outputs.versions]: true };
    expectAsReleased(`action: ${name}`, { code, changed: outputs.changed, versions }, log);
  }

  await check('deploy', { command: 'deploy', config: FILE, flags: '--workspace "Spring sale"' });
  gtm.write(second);
  await check('plan', { command: 'plan', container: 'Shop' });
  await check('drift', { command: 'drift' });
  await gtm.deploy();
  await check('rollback', { command: 'rollback', container: ID, version: '2' });
  await check('rollback without a container', { command: 'rollback' });
});
