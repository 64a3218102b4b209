import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { byHand } from '../pull/support.js';
import { project, ROOT } from '../support/cli.js';
import { gitIn } from './runner.js';
import { DE, definition, shop } from './shop.js';

const FILE = 'containers/shop.yaml';
const BRANCH = 'gtmctl/drift-main';
const workflow = parse(readFileSync(join(ROOT, '.github/workflows/gtm-drift.yml'), 'utf8'));
const DRIFT = { ...workflow.jobs.drift.steps.at(-1).with, 'pull-request': 'true' };

/** A deployed shop that refuses drift, with a bare repository as its origin. */
async function published() {
  const repository = await shop();
  const { gtm, git, commit } = repository;
  const remote = project().cwd;
  gitIn(remote)('init', '--bare', '--initial-branch=main');
  commit({ [FILE]: { owner: 'shop', onDrift: 'refuse', ...definition()[FILE] } });
  git('remote', 'add', 'origin', remote);
  git('push', 'origin', 'main');
  await gtm.deploy();
  const says = (html) => byHand(gtm, DE, (ui) => ui.set('tag', 'Chat', 'html', html));
  return { ...repository, origin: gitIn(remote), says };
}

async function passes(run) {
  const result = await run;
  expect(result.code, result.log).toBe(0);
  return result;
}

test('the shipped workflow asks for the pull request, and may write it', () => {
  expect(workflow.jobs.drift.steps.at(-1).with).toEqual({ command: 'drift', 'pull-request': true });
  expect(workflow.jobs.drift.permissions).toMatchObject({
    contents: 'write',
    'pull-requests': 'write',
  });
});

test('hand edit, refused deploy, pull request, merge, deploy, and a change to the same field', async () => {
  const { gtm, github, git, origin, commit, act, says } = await published();
  await says('<p>two</p>');
  const refused = await act({ command: 'deploy' });
  expect([refused.code, refused.log]).toEqual([1, expect.stringContaining('gtmctl pull')]);

  gtm.write({ 'gha-creds-1.txt': 'left by the sign-in step' });
  expect((await passes(act(DRIFT))).outputs.changed).toBe('true');
  expect(github.pulls).toMatchObject([{ state: 'open', base: 'main', head: { ref: BRANCH } }]);
  expect(github.pulls[0].body).toMatch(
    /~ tag "Chat": parameter\.html[^]*\*\*The checks pass\.\*\* Rules: 0 errors/,
  );
  expect(origin('diff', '--name-only', 'main', BRANCH)).toBe(FILE);
  expect(git('status', '--short', '--branch')).toBe('## main\n?? gha-creds-1.txt');

  git('pull', '--ff-only', 'origin', BRANCH);
  github.pulls[0].state = 'closed';
  expect((await passes(act({ command: 'deploy' }))).outputs.changed).toBe('false');
  commit({ [FILE]: gtm.read(FILE).replace('<p>two</p>', '<p>three</p>') });
  await passes(act({ command: 'deploy' }));
  expect(JSON.stringify((await gtm.live(DE)).tag)).toContain('<p>three</p>');
});

test('one pull request is kept up to date, and closed when the drift is gone', async () => {
  const { gtm, github, origin, act, says } = await published();
  await says('<p>two</p>');
  await passes(act(DRIFT));
  const first = origin('rev-parse', BRANCH);
  await passes(act(DRIFT));
  expect(origin('rev-parse', BRANCH)).toBe(first);

  await byHand(gtm, DE, (ui) => ui.update('tag', 'Chat', { consentSettings: undefined }));
  await passes(act(DRIFT));
  expect(github.pulls).toMatchObject([
    { body: expect.stringMatching(/consent[^]*\*\*(error|warning)\*\*/) },
  ]);
  expect(origin('rev-list', '--count', `main..${BRANCH}`)).toBe('1');

  await gtm.deploy(['--on-drift', 'overwrite']);
  expect((await passes(act(DRIFT))).outputs.changed).toBe('false');
  expect(github.pulls).toMatchObject([{ state: 'closed' }]);
  expect(origin('branch', '--list', BRANCH)).toBe('');
});

test("a person's commit is built on, and keeps its pull request open", async () => {
  const { gtm, github, git, origin, commit, act, says } = await published();
  await says('<p>two</p>');
  await passes(act(DRIFT));
  git('checkout', '-b', 'mine', `origin/${BRANCH}`);
  const mine = commit({ 'NOTES.md': 'Why' });
  git('push', 'origin', `mine:${BRANCH}`);
  git('checkout', 'main');

  await says('<p>three</p>');
  await passes(act(DRIFT));
  expect(origin('rev-parse', `${BRANCH}^`)).toBe(mine);
  expect(origin('show', `${BRANCH}:${FILE}`)).toContain('<p>three</p>');

  const tip = origin('rev-parse', BRANCH);
  await gtm.deploy(['--on-drift', 'overwrite']);
  await passes(act(DRIFT));
  expect(github.pulls).toMatchObject([{ state: 'open' }]);
  expect(github.comments[0].body).toContain("a person's commits");

  github.pulls[0].state = 'closed';
  await says('<p>four</p>');
  await passes(act(DRIFT));
  expect(github.pulls[1].head.ref).toBe(`${BRANCH}-2`);
  expect(origin('rev-parse', BRANCH)).toBe(tip);
});

test('a conflict fails the job, and opens nothing', async () => {
  const { gtm, github, commit, act, says } = await published();
  await says('<p>two</p>');
  commit({ [FILE]: gtm.read(FILE).replace('<p>one</p>', '<p>ours</p>') });
  const { code, summary } = await act(DRIFT);
  expect([code, github.writes]).toEqual([1, []]);
  expect(summary).toContain('changed on both sides');
});
