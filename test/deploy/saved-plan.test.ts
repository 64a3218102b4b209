import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { names, site, tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const APPLY = 'apply --plan plan.json --publish';
const reviewed = site({ tags: [tag('A'), tag('Reviewed')] });

async function planned(flags = '') {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  await gtm.deploy();
  gtm.write(reviewed);
  expect(await gtm.run(`plan --out plan.json ${flags}`.trim())).toMatchObject({
    code: 0,
    writes: [],
  });
  return gtm;
}

async function expectRefusal(gtm, message, command = APPLY) {
  expect(await gtm.run(command)).toMatchObject({
    code: 1,
    writes: [],
    stderr: expect.stringMatching(message),
  });
}

test('what ships is the plan, on any machine, whatever the definition says by then', async () => {
  const gtm = await planned();
  expect(JSON.parse(gtm.read('plan.json'))).toMatchObject({
    format: 1,
    hash: expect.stringMatching(/^sha256:/),
  });
  expect(gtm.read('plan.json')).not.toContain(gtm.cwd);
  const elsewhere = project(
    { 'plan.json': gtm.read('plan.json'), ...site({ tags: [tag('Unreviewed')] }) },
    gtm.env,
  );
  expect((await elsewhere.run(`${APPLY} --validate`)).code).toBe(0);
  expect(names(await gtm.live(), 'tag')).toEqual(['A', 'Reviewed']);
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
});

test.each([
  [true, /live version was 2 and is now 3/],
  [false, /latest version was 2 and is now 3/],
])('a plan made before GTM moved is refused (published: %s)', async (publish, message) => {
  const gtm = await planned();
  const workspace = await gtm.workspace('Theirs');
  await workspace.update('tag', 'A', { paused: true });
  await workspace.version({ publish });
  await expectRefusal(gtm, message);
});

test('--include-unpublished does not ship what the plan did not show', async () => {
  const gtm = await planned();
  await (await gtm.workspace('gtmctl')).create('trigger', { name: 'Later', type: 'pageview' });
  await expectRefusal(
    gtm,
    /workspace holds changes that it does not show/,
    `${APPLY} --include-unpublished`,
  );
});

test('a plan for another container or workspace is refused', async () => {
  const gtm = await planned('--workspace Spring');
  gtm.write({ 'other.yaml': { container: 'GTM-BBBBBBB' } });
  await expectRefusal(
    gtm,
    new RegExp(`is for ${ID}, not for GTM-BBBBBBB`),
    `${APPLY} --container GTM-BBBBBBB`,
  );
  await expectRefusal(gtm, /not for GTM-BBBBBBB/, `${APPLY} --config other.yaml`);
  await expectRefusal(gtm, /is for the workspace "Spring"/, `${APPLY} --workspace Autumn`);
  expect((await gtm.deploy(['--plan', 'plan.json'])).stdout).toContain('Workspace "Spring"');
});

test.each([
  ['edited', (text) => text.replaceAll('Reviewed', 'Forged'), /does not match its hash/],
  ['cut short', (text) => text.slice(0, 100), /not valid JSON/],
  ['from a later format', (text) => text.replace('"format": 1', '"format": 2'), /has format 2/],
  ['not a plan', () => '[]', /no format version/],
])('a file that is %s is refused', async (_, change, message) => {
  const gtm = await planned();
  gtm.write({ 'plan.json': change(gtm.read('plan.json')) });
  await expectRefusal(gtm, message);
});

test('a run that stopped before its version is finished from the same plan', async () => {
  const gtm = await planned();
  gtm.intercept = ({ method }) =>
    method === 'workspaces.create_version' ? { status: 403 } : undefined;
  expect((await gtm.run(APPLY)).code).toBe(1);
  gtm.intercept = undefined;
  rmSync(join(gtm.cwd, 'containers'), { recursive: true });
  expect((await gtm.run(APPLY)).code).toBe(0);
  gtm.write(reviewed);
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
});

test('a run that stopped after its version is finished from the same plan', async () => {
  const gtm = await planned();
  gtm.intercept = ({ method }) => (method === 'versions.publish' ? { status: 403 } : undefined);
  expect((await gtm.run(APPLY)).code).toBe(1);
  gtm.intercept = undefined;
  expect((await gtm.deploy(['--plan', 'plan.json'])).writes).toEqual([
    'versions.publish',
    'versions.update',
  ]);
});

test('a fleet that was published in part is finished from the same plan, which is then spent', async () => {
  const containers = [{ id: ID }, { id: 'GTM-BBBBBBB' }];
  const gtm = await gtmProject({ 'containers/site.yaml': { containers, tags: [tag('A')] } });
  await gtm.run('plan --out plan.json');
  let publishes = 0;
  gtm.intercept = ({ method }) =>
    method === 'versions.publish' && ++publishes === 2 ? { status: 403 } : undefined;
  expect((await gtm.run(APPLY)).code).toBe(1);
  expect((await gtm.deploy(['--plan', 'plan.json'])).writes).toEqual([
    'versions.publish',
    'versions.update',
  ]);
  await expectRefusal(gtm, /is stale/);
});
