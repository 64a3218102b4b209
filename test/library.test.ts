import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { names, site, tag, times } from './support/definitions.js';
import { gtmProject, ID } from './support/gtm.js';

const { apply, GtmctlError, load, plan, rollback } = library;

test('the surface is small', () => {
  expect(Object.keys(library).sort()).toEqual([
    'GtmctlError',
    'apply',
    'diff',
    'doctor',
    'exportContainer',
    'galleryAdd',
    'galleryOutdated',
    'galleryUpdate',
    'generate',
    'importContainers',
    'load',
    'login',
    'plan',
    'publish',
    'pull',
    'rename',
    'rollback',
    'show',
    'test',
    'types',
    'validate',
    'verify',
    'versions',
  ]);
});

test('load, plan, apply and roll back', async () => {
  const gtm = await gtmProject();
  const options = { endpoint: gtm.emulator.url, quota: '1000/1', env: {} };
  for (const count of [1, 2]) {
    gtm.write(site({ tags: times(count, (n) => tag(`Tag ${n}`)) }));
    const definitions = await load('containers', { cwd: gtm.cwd });
    expect(definitions.containers).toEqual([{ id: ID }]);
    expect(await plan(definitions, options)).toMatchObject([
      { changes: [{ action: 'create', name: `Tag ${count}` }] },
    ]);
    expect(await apply(definitions, { ...options, publish: true })).toMatchObject([
      { status: 'published', version: `${count + 1}` },
    ]);
    expect(await plan(definitions, options)).toMatchObject([{ changes: [] }]);
  }
  expect(await rollback(ID, options)).toMatchObject({
    status: 'published',
    version: '2',
    previousVersion: '3',
  });
  expect(names(await gtm.live(), 'tag')).toEqual(['Tag 1']);
});

test('a bad definition and a guard each throw their problems', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A:')] }));
  const failure = await load('containers', { cwd: gtm.cwd }).catch((cause) => cause);
  expect(failure).toBeInstanceOf(GtmctlError);
  expect(failure.problems).toMatchObject([{ severity: 'error', at: { line: 3 } }]);

  gtm.write(site({ tags: times(3, (n) => tag(`Tag ${n}`)) }));
  await gtm.deploy();
  gtm.write(site({ prune: true }));
  await expect(
    apply(await load('containers', { cwd: gtm.cwd }), { env: gtm.env, publish: true }),
  ).rejects.toThrow(/delete 3 of 3/);
  expect(await gtm.versions()).toEqual(['1', '2']);
});

test('validate, test, export, import, diff, publish and list versions', async () => {
  const steps = [{ load: 'https://shop.example/', expect: { notFired: ['A'] } }];
  const gtm = await gtmProject({
    ...site({ tags: [tag('A')] }),
    'containers/site.test.yaml': { scenarios: [{ name: 'quiet', steps }] },
  });
  const options = { cwd: gtm.cwd, env: gtm.env };
  expect(await library.validate('containers', options)).toMatchObject({ checked: 1 });
  expect(await library.test('containers', options)).toMatchObject({ passed: false });
  await library.exportContainer('containers', { ...options, out: 'export.json' });
  const imported = await library.importContainers('export.json', { ...options, out: 'copy.yaml' });
  expect(imported.files).toContain('copy.yaml');
  expect(await library.diff('containers', 'copy.yaml', options)).toMatchObject([{ changes: [] }]);

  await gtm.deploy();
  gtm.write(site({ tags: [tag('A', 'b')] }));
  await gtm.deploy();
  expect(await library.publish(ID, { ...options, version: 2 })).toMatchObject([
    { status: 'published', version: '2', previousVersion: '3' },
  ]);
  expect(await library.versions(ID, options)).toMatchObject([{ liveVersion: '2' }]);
});

test('a failure over several containers says which went live', async () => {
  const containers = [{ id: ID }, { id: 'GTM-BBBBBBB' }];
  const gtm = await gtmProject(site({ container: undefined, containers, tags: [tag('A')] }));
  let publishes = 0;
  gtm.intercept = ({ method }) =>
    method === 'versions.publish' && ++publishes === 2 ? { status: 403 } : undefined;
  const options = { cwd: gtm.cwd, env: gtm.env, publish: true };
  const failure = await apply('containers', options).catch((cause) => cause);
  expect(failure).toBeInstanceOf(GtmctlError);
  expect(failure.outcomes).toMatchObject([
    { container: ID, status: 'published' },
    { container: 'GTM-BBBBBBB', status: 'failed' },
  ]);
});
