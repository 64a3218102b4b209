import { expect, test } from 'vitest';
import { tag, variable } from '../../support/definitions.js';
import { ID } from '../../support/gtm.js';
import { html, ROLLBACK, team, theirTag } from './support.js';

const env = { KEY: 'hush-first' };
const secret = { variables: [variable('Setting', '${env:KEY}')], tags: [tag('A')] };
const value = (text) => ({ parameter: [{ type: 'template', key: 'value', value: text }] });
const rename = (workspace) => workspace.update('variable', 'Setting', { name: 'Renamed' });
const addTag = (name) => (workspace) => workspace.create('tag', theirTag(name));

test.each([
  ['a rename in the UI', (gtm) => gtm.byHand(rename)],
  [
    'a new value in the UI',
    (gtm) => gtm.byHand((one) => one.update('variable', 'Setting', value('hush-second'))),
  ],
  [
    'a copy into another tag',
    (gtm) => gtm.byHand((one) => one.update('tag', 'A', html('use("hush-first")'))),
  ],
  [
    'a new secret in a deploy that is then renamed',
    async (gtm) => {
      gtm.define({ ...secret, tags: [tag('A', '${env:OTHER}')] });
      await gtm.deploy([], { env: { ...env, OTHER: 'hush-other' } });
      const { path, description } = await gtm.live();
      await gtm.call('PUT', path, { name: 'Go-live', description });
      await gtm.byHand(addTag('One'));
      await gtm.byHand(addTag('Two'));
    },
  ],
  [
    'a move into another tag',
    (gtm) =>
      gtm.byHand(async (one) => {
        await one.update('tag', 'A', html('use("hush-first")'));
        await one.delete('variable', 'Setting');
      }),
  ],
  [
    'a rollback and a publish in the UI',
    async (gtm) => {
      gtm.define({ variables: [variable('Setting', 'public')] });
      await gtm.deploy();
      await gtm.run(ROLLBACK);
      await gtm.byHand(addTag('One'));
    },
  ],
  [
    "two versions in the UI and another team's deploy",
    async (gtm) => {
      await gtm.byHand(rename);
      await gtm.byHand(addTag('One'));
      await gtm.otherTeam({ tags: [tag('Other')] }).run('apply --publish');
    },
  ],
])('after %s, no command shows the secret to someone who lacks it', async (_, happen) => {
  const gtm = await team({}, [secret], { env });
  await happen(gtm);
  const live = await gtm.liveId();
  const other = gtm.otherTeam({
    variables: ['Setting', 'Renamed'].map((name) => variable(name)),
    tags: [tag('A', 'x')],
  });
  const outputs = [];
  for (const line of [
    'plan --format markdown',
    `diff ${ID}@1 ${ID}@live`,
    `diff ${ID}@2 ${ID}@live --format json`,
    `versions --container ${ID} --only variable:Setting --only tag:A`,
    `import ${ID} --out imported/all.yaml`,
    `publish --container ${ID} --version 1`,
    `publish --container ${ID} --version ${live}`,
    `${ROLLBACK} --to-version 2 --format json`,
  ]) {
    const { code, output } = await other.run(line);
    expect(code, output).toBe(0);
    outputs.push(output);
  }
  expect(outputs[1]).toContain('(hidden)');
  expect(
    [...outputs, other.read('imported/all.yaml')].filter((text) => text.includes('hush-')),
  ).toEqual([]);
});

test('a secret that is copied into a name is hidden there, and is not imported', async () => {
  const gtm = await team({}, [secret], { env });
  await gtm.byHand(async (workspace) => {
    await workspace.update('tag', 'A', { name: 'Key hush-first' });
    await workspace.create('tag', theirTag('New hush-first'));
  });
  const other = gtm.otherTeam({ tags: [tag('Other')] });
  for (const [line, exitCode] of [
    ['plan --format json --out plan.json', 0],
    [`diff ${ID}@2 ${ID}@live`, 0],
    [`versions --container ${ID} --only tag:A`, 0],
    [`import ${ID} --out imported/all.yaml`, 1],
    [`${ROLLBACK} --to-version 2`, 0],
    [`publish --container ${ID} --version 3`, 0],
  ]) {
    const { code, output } = await other.run(line);
    expect(code, output).toBe(exitCode);
    expect(output).toMatch(/(Key|New) \(hidden\)/);
    expect(output).not.toContain('hush-');
  }
  expect(other.read('plan.json')).not.toContain('hush-');
});

test('what the rule literal-secret recognises is masked in plans and diffs', async () => {
  // Put together here, so that no scanner takes this file for a leak.
  const token = (digits) => ['sk', 'live', `${digits}abcdefghijklmnopqrstuvwx`].join('_');
  const leaking = (digits) => ({
    variables: [variable('API token', `q7Zk${digits}Lm2p`)],
    tags: [tag('A', `one\nsend('${token(digits)}')`)],
  });
  const gtm = await team({}, [leaking(71)]);
  gtm.define(leaking(82));
  const outputs = [(await gtm.deploy()).output, (await gtm.run(`diff ${ID}@1 ${ID}@3`)).output];
  expect(outputs[0]).toContain('~ parameter.html: a hidden value changes');
  expect(outputs[1]).toContain("+ send('(hidden)')");
  expect(outputs.join()).not.toMatch(/q7Zk|mnopqrstuvwx/);
});

test.each([
  ['gtmctl', () => undefined],
  ['hand', (gtm) => gtm.byHand(addTag('One'))],
])(
  'a live value that becomes a secret with nothing to deploy is hidden, in a version made by %s',
  async (_, happen) => {
    const gtm = await team({}, [{ ...secret, variables: [variable('Setting', env.KEY)] }]);
    await happen(gtm);
    gtm.define(secret);
    expect((await gtm.deploy([], { env })).writes).toEqual(['versions.update']);
    expect((await gtm.deploy([], { env })).writes).toEqual([]);
    const { stdout } = await gtm.otherTeam({}).run(`diff ${ID}@1 ${ID}@live`);
    expect(stdout).toContain('parameter.value: (hidden)');
  },
);
