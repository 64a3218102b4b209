import { expect, onTestFinished, test } from 'vitest';
import { startEmulator } from '../../src/emulator/index.js';
import { site, tag, times } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';
import { expectAsReleased, RELEASE } from './release.js';
import { addTriggerByHand, broken, first, second } from './scripts.js';

const library = await import(RELEASE ? `${RELEASE}/dist/index.js` : '../../src/index.js');
const { apply, GtmctlError, load, plan, rollback } = library;

/** Compares what a call returns or throws, and gives back what it returned. */
async function check(name, call) {
  const result = await call.then(
    (value) => ({ value }),
    (error) => {
      expect(error).toBeInstanceOf(GtmctlError);
      return { thrown: { message: error.message, problems: error.problems } };
    },
  );
  expectAsReleased(`library: ${name}`, result, result.thrown?.message);
  return result.value;
}

async function setUp(files) {
  const gtm = await gtmProject(files);
  const options = { endpoint: gtm.emulator.url, quota: '100000/1', env: {} };
  const loadFiles = (more) => {
    gtm.write(more);
    return load('containers', { cwd: gtm.cwd });
  };
  return { gtm, options, loadFiles };
}

test('the exports', () => expectAsReleased('library: exports', { ...library }));

test('load, plan, apply and rollback, with their options', async () => {
  const { gtm, options, loadFiles } = await setUp(first);
  const one = await check('load', load(['containers'], { cwd: gtm.cwd, containers: ['Shop'] }));
  await check('plan', plan(one, { env: gtm.env }));

  const methods = [];
  gtm.intercept = ({ method }) => void methods.push(method);
  const spring = { ...options, workspace: 'Spring' };
  await check('apply to a workspace', apply(one, { ...spring, bulk: false }));
  expect(methods).toContain('tags.create');
  expect((await plan(one, spring))[0].changes).toEqual([]);
  await check('publish', apply(one, { ...spring, publish: true }));

  const two = await loadFiles(second);
  await check('plan of changes', plan(two, options));
  const overrides = { onConflict: 'ours', acceptServerChanges: true };
  await check('publish changes', apply(two, { ...options, ...overrides, publish: true }));
  await check('no change', apply(two, { ...options, publish: true }));

  await check('keepLatest', rollback(ID, { ...options, toVersion: 2, keepLatest: true }));
  expect((await gtm.live()).containerVersionId).toBe('2');
  expect((await gtm.versions()).at(-1)).toBe('3');
  await check('toVersion as text', rollback(ID, { ...options, toVersion: '3' }));
  await check('rollback', rollback(ID, options));
});

test('environment, accessToken and signal', async () => {
  const { options, loadFiles } = await setUp({});
  const staged = await loadFiles(site({ environments: [{ name: 'staging' }], tags: [tag('A')] }));
  const tokens = new Set();
  const server = await startEmulator({
    onExchange: ({ headers }) => tokens.add(headers.authorization),
  });
  onTestFinished(() => server.close());
  options.endpoint = server.url;
  await check(
    'environment',
    apply(staged, { ...options, environment: 'staging', accessToken: 't' }),
  );
  expect([...tokens]).toEqual(['Bearer t']);
  await expect(plan(staged, { ...options, signal: AbortSignal.abort() })).rejects.toThrow();
});

test('refusals, and the options that overrule them', async () => {
  const { gtm, options, loadFiles } = await setUp(site({ tags: times(30, (n) => tag(`${n}`)) }));
  await gtm.deploy();
  const publish = { ...options, publish: true };
  const few = await loadFiles(site({ prune: true, tags: [tag('1')] }));
  await check('mass delete', apply(few, publish));
  await check('allowMassDelete', apply(few, { ...publish, allowMassDelete: true }));

  await addTriggerByHand(gtm, { publish: false });
  const changed = await loadFiles(site({ tags: [tag('1', '<p>new</p>')] }));
  await check('unpublished', apply(changed, publish));
  await check('includeUnpublished', apply(changed, { ...publish, includeUnpublished: true }));

  await check('a broken definition', loadFiles(broken));
  await check('not definitions', plan({}, options));
  await check('not an id', rollback('Shop', options));
  await check('no such version', rollback(ID, { ...options, toVersion: 99 }));
});
