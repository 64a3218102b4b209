import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { startGitHub } from '../action/github.js';
import { gitIn, runAction } from '../action/runner.js';
import { NO_CREDENTIALS } from '../action/shop.js';
import { downloadExport } from '../docs/fixtures.js';
import { blocksOf } from '../docs/pages.js';
import { expectToRun, isOnline } from '../docs/shell.js';
import { project } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';
import { ALL_PAGES, exported, html, templateText, text } from './containers.js';

const FILE = 'containers/shop.yaml';
const IMPORT = `import in.json --out ${FILE}`;
const onAllPages = { firingTriggerId: [ALL_PAGES] };
const source = (lists) => exported(lists, { publicId: ID });
const LEGACY = source({ tag: [html('Chat', '<i></i>', onAllPages)] });

async function imported(file, repo = project()) {
  repo.write({ 'in.json': file });
  const { code, output, stderr } = await repo.run(IMPORT);
  expect(code, output).toBe(0);
  return Object.assign(repo, { stderr, definition: () => parse(repo.read(FILE)) });
}

describe('the owner', () => {
  test.each([
    'https://user:token@github.com/acme/tags.git',
    'git@github.com:acme/tags.git',
    'ssh://git@host:2222/group/acme/tags/',
  ])('names the repository at %s', async (url) => {
    const repo = project();
    gitIn(repo.cwd)('init');
    gitIn(repo.cwd)('remote', 'add', 'origin', url);
    await repo.run('init');
    expect(parse(repo.read('containers/site.yaml'))).toMatchObject({
      owner: 'acme/tags/site',
      prune: 'owned',
      onDrift: 'refuse',
    });
    expect((await imported(LEGACY, repo)).definition().owner).toBe('acme/tags/shop');
  });

  test('names the folder when there is no remote, and stays on a second import', async () => {
    const repo = project();
    gitIn(repo.cwd)('init');
    const { definition } = await imported(LEGACY, repo);
    gitIn(repo.cwd)('remote', 'add', 'origin', 'git@github.com:acme/tags.git');
    expect((await repo.run(`${IMPORT} --force`)).stderr).not.toContain('warning');
    expect(definition().owner).toBe(`${basename(repo.cwd)}/shop`);
  });
});

test('syncedWith is written for each source that is a numbered version of its container', async () => {
  const version = (publicId, containerVersionId) => ({
    ...exported({}, { publicId, name: publicId }).containerVersion,
    containerVersionId,
  });
  const repo = project({ 'a.json': version('GTM-A', '47'), 'b.json': version('GTM-B', '0') });
  await repo.run('import a.json b.json --out both.yaml');
  expect(parse(repo.read('both.yaml')).containers.map(({ syncedWith }) => syncedWith)).toEqual([
    'GTM-A@47',
    undefined,
  ]);
  await repo.run('import a.json --container GTM-C --out copy.yaml');
  expect(repo.read('copy.yaml')).not.toContain('syncedWith');
});

test('--force names the work that it replaces, asks, and keeps a copy', async () => {
  const repo = await imported(LEGACY);
  const edited =
    repo.read(FILE).replace('type: html', 'type: html # the widget\n    ignoreChanges: [paused]') +
    "ignore: ['tag:Agency*']\nvariables: [{ name: Mine, type: constant, parameter: { value: a } }]\n";
  repo.write({ [FILE]: edited, 'containers/shop/tags/chat.html': '<b></b>' });
  const declined = await repo.run(`${IMPORT} --force`, { answers: ['n'] });
  expect([declined.code, repo.read(FILE)]).toEqual([1, edited]);

  const { code, stdout, stderr } = await repo.run(`${IMPORT} --force`);
  const losses = ['`ignore`', '1 comment', 'variable "Mine"', '`ignoreChanges`', 'your version of'];
  for (const part of [...losses, 'gtmctl pull']) expect(stderr).toContain(part);
  const [copies] = /\.gtmctl\S+\//.exec(stdout);
  expect([code, repo.read(`${copies}shop.yaml`)]).toEqual([0, edited]);
  expect(repo.read(`${copies}shop/tags/chat.html`)).toBe('<b></b>');
});

test('an id with AW- is kept, also beside a secret', async () => {
  const parameter = [text('conversionId', 'AW-123'), text('userId', 'someone')];
  const file = source({ tag: [{ name: 'Ads', type: 'sp', parameter, ...onAllPages }] });
  const gtm = await imported(file, await gtmProject());
  gtm.emulator.seed(ID, file.containerVersion);
  expect(gtm.stderr).not.toContain('warning');
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
  gtm.write({ [FILE]: gtm.read(FILE).replace('someone', '"${env:USER_ID}"') });
  const { code, output } = await gtm.run('plan --exit-code', { env: { USER_ID: 'someone' } });
  expect(code, output).toBe(0);
});

test.each([
  ['the reference', { galleryTemplateId: 'AB12C' }, 'cvt_temp_public_id'],
  ['the code', {}, 'cvt_AB12C'],
])('export types a gallery tag by the gallery id in %s', async (_, reference, id) => {
  const galleryReference = { owner: 'a', repository: 'b', version: 'f'.repeat(40), ...reference };
  const templateData = templateText('Pixel').replace('cvt_temp_public_id', id);
  const repo = await imported(
    source({
      customTemplate: [{ name: 'Pixel', templateId: '7', templateData, galleryReference }],
      tag: [{ name: 'Sale', type: 'cvt_2_7', ...onAllPages }],
    }),
  );
  await repo.run('export --out out.json');
  expect(JSON.parse(repo.read('out.json')).containerVersion).toMatchObject({
    tag: [{ type: 'cvt_AB12C' }],
    customTemplate: [{ galleryReference: { galleryTemplateId: 'AB12C' } }],
  });
});

describe('an export that was written by hand', () => {
  test.each([
    ['"Hello" uses the trigger id', html('Hello', '<i></i>', { firingTriggerId: ['2147483647'] })],
    ['"Sale" lacks', { name: 'Sale', type: 'gaawe', parameter: [text('eventName', 'sale')] }],
  ])('is stopped before any write: %s', async (message, tag) => {
    const file = source({ tag: [tag] });
    const gtm = await imported(file, await gtmProject());
    expect(gtm.stderr).toContain(message);
    expect(await gtm.run('apply --publish')).toMatchObject({
      code: 1,
      writes: [],
      stderr: expect.stringContaining(`error: The tag ${message}`),
    });
    // A container that holds the fault already can still be deployed.
    gtm.emulator.seed('GTM-BBBBBBB', file.containerVersion);
    await gtm.run(`${IMPORT} --force --container GTM-BBBBBBB`);
    gtm.write({ [FILE]: `${gtm.read(FILE)}folders: [{ name: New }]\n` });
    expect((await gtm.run('apply')).code).toBe(0);
  });

  const triggerIds = {
    type: 'list',
    key: 'triggerIds',
    list: [{ type: 'triggerReference', value: '2147483000' }],
  };
  test.each([
    ['tag "Sale" has the type cvt_1_9', { tag: [{ name: 'Sale', type: 'cvt_1_9' }] }],
    [
      'trigger "Both" uses the trigger id',
      {
        trigger: [{ triggerId: '5', name: 'Both', type: 'triggerGroup', parameter: [triggerIds] }],
      },
    ],
  ])('writes nothing when the %s', async (message, lists) => {
    const gtm = await imported(source(lists), await gtmProject());
    expect(await gtm.run('apply --publish')).toMatchObject({
      code: 1,
      writes: [],
      stderr: expect.stringContaining(`error: The ${message}`),
    });
  });

  test.each([
    ['client "GA4"', { client: [{ name: 'GA4', type: 'gaaw_client' }] }],
    ['tag "Log"', { tag: [{ name: 'Log', type: 'other', firingTriggerId: ['2147479574'] }] }],
  ])('with no usageContext is a server container because of the %s', async (reason, lists) => {
    const file = source(lists);
    delete file.containerVersion.container.usageContext;
    const { stderr, definition } = await imported(file);
    expect([stderr, definition().usageContext]).toEqual([
      expect.stringContaining(reason),
      'server',
    ]);
  });
});

/** Follows the tutorial's first step on a branch, and runs the plan workflow's step on the result. */
async function firstPullRequest(file) {
  const [gtm, github] = [await gtmProject(), await startGitHub()];
  const git = gitIn(gtm.cwd);
  await downloadExport(gtm, file);
  git('commit', '--allow-empty', '--message=Start');
  const base = { sha: git('rev-parse', 'HEAD') };

  const lines = blocksOf('docs/tutorial.md')[0].text.trim().split('\n');
  expect(lines.length).toBeLessThanOrEqual(5);
  // The tarball's own test covers the install.
  for (const line of lines.filter((one) => !isOnline(one))) await expectToRun(gtm, line);
  expect(git('status', '--porcelain')).toBe('');

  const event = { pull_request: { number: 7, base, head: { sha: git('rev-parse', 'HEAD') } } };
  const inputs = { command: 'plan', flags: '--changed-since HEAD^1' };
  return async (env) => {
    const options = { cwd: gtm.cwd, env: { ...gtm.env, ...env }, github, event };
    const { code, log } = await runAction(inputs, options);
    expect(code, log).toBe(0);
    expect(log).not.toMatch(/^::(warning|error)/m);
    return github.comments[0].body;
  };
}

test("the tutorial's five commands give a green pull request, with or without credentials", async () => {
  const commentWith = await firstPullRequest(LEGACY);
  const [online, offline] = [await commentWith({}), await commentWith(NO_CREDENTIALS)];
  expect(online).toContain('no changes');
  expect(offline).toMatch(/no Google credentials[^]*create tag "Chat"/);
  for (const comment of [online, offline])
    expect(comment).toContain('The baseline accepts 1 finding.');
});

const folder = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');
const corpus = folder ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];

describe.skipIf(!folder)('the corpus', () => {
  test('has files', () => expect(corpus).not.toEqual([]));
  test('its largest container gives a green first pull request', async () => {
    const file = readFileSync(join(folder, 'stape-io__shopify-web.json'), 'utf8');
    const commentWith = await firstPullRequest(JSON.parse(file));
    expect(await commentWith({})).toContain('no changes');
    expect(await commentWith(NO_CREDENTIALS)).toContain('123 to create');
  });
  test.each(corpus)('%s passes its checks until a tag with no consent is added', async (name) => {
    const repo = await imported(readFileSync(join(folder, name), 'utf8'));
    const problemsNow = async () => (await repo.run('validate --format json')).json().problems;
    const { importedFaults = [], tags = [], usageContext = 'web', ...rest } = repo.definition();
    for (const { message } of await problemsNow()) {
      expect(importedFaults).not.toEqual([]);
      expect(message).toContain('uses the unknown');
    }
    if (importedFaults.length > 0) return;
    const tested = await repo.run('test');
    expect(tested.code, tested.output).toBe(0);
    if (usageContext !== 'web') return;
    const parameter = { url: 'https://new.example/' };
    const added = { name: 'New', type: 'image', firingTriggers: ['All Pages'], parameter };
    repo.write({ [FILE]: { ...rest, tags: [...tags, added] } });
    expect(await problemsNow()).toMatchObject([
      { severity: 'error', rule: 'consent-missing', entity: 'tag:New' },
    ]);
  });
});
