import { expect, test } from 'vitest';
import { named, parameter, site, tag, variable } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const [OLD, NEW] = ['old"secret/1', 'new"secret/2'];
const script = (line) => `<script>\nvar key = '\${env:KEY}';\n${line}\n</script>`;
const definition = (line = 'one()') =>
  site({
    values: { key: '${env:KEY}' },
    variables: [
      variable('Key', '${key}'),
      { name: 'Rows', type: 'vendor_table', parameter: { rows: [{ header: '${key}' }] } },
    ],
    tags: [tag('Script', script(line))],
  });

async function deployed() {
  const gtm = await gtmProject(definition());
  const first = await gtm.deploy([], { env: { KEY: OLD } });
  expect(first.output).not.toContain('secret/');
  expect(parameter(named(await gtm.live(), 'variable', 'Key'), 'value').value).toBe(OLD);
  return gtm;
}

test('a rotated secret is masked, old side and new, in every output and file', async () => {
  const gtm = await deployed();
  const env = { KEY: NEW };
  const outputs = [];
  for (const format of ['text', 'json', 'markdown'])
    outputs.push((await gtm.run(`plan --out plan.json --format ${format}`, { env })).output);
  expect(outputs[0]).toContain('parameter.value: (hidden) → ${env:KEY}');
  outputs.push(gtm.read('plan.json'), (await gtm.deploy(['--plan', 'plan.json'], { env })).output);
  const live = await gtm.live();
  expect(parameter(named(live, 'variable', 'Key'), 'value').value).toBe(NEW);
  // These two have no definition and no environment: the version's notes say what to hide.
  outputs.push((await gtm.run(`publish --container ${ID} --version 2`)).output);
  outputs.push(
    (await gtm.run(`rollback --container ${ID} --to-version 3 --only variable:Key`)).output,
  );
  expect(
    [...outputs, live.name, live.description].filter((text) => text.includes('secret/')),
  ).toEqual([]);
});

test('the rest of a script that holds a secret can still be reviewed', async () => {
  const gtm = await deployed();
  gtm.write(definition('two()'));
  const { stdout } = await gtm.run('plan', { env: { KEY: OLD } });
  expect(stdout).toContain("  var key = '${env:KEY}';\n          - one()\n          + two()");
});

test('a secret stays hidden when the definition stops using it', async () => {
  const gtm = await deployed();
  gtm.write(
    site({ variables: [variable('Key', 'public')], tags: [tag('Script', '<script>\n</script>')] }),
  );
  const { stdout } = await gtm.run('plan');
  expect(stdout).toContain('(hidden) → public');
  expect(stdout).not.toContain('secret/');
});

test('a short secret is masked only in its own field', async () => {
  const gtm = await gtmProject(site({ variables: [variable('Pin', '${env:PIN}')] }));
  const { stdout } = await gtm.deploy([], { env: { PIN: '1' } });
  expect(stdout).toContain('parameter.value: ${env:PIN}');
  expect(stdout).toContain('Variables: 1 created');
});

test('a secret that GTM quotes in a refusal is not printed', async () => {
  const gtm = await gtmProject(definition());
  gtm.intercept = ({ verb, method }) =>
    verb !== 'GET' && method !== 'workspaces.create'
      ? { status: 400, message: `Invalid value ${OLD}` }
      : undefined;
  const { code, output } = await gtm.run('apply', { env: { KEY: OLD } });
  expect(code).toBe(1);
  expect(output).toContain('Invalid value ${env:KEY}');
});

test('a secret that leaves a script or a list is hidden although another one stays', async () => {
  const using = (...keys) => {
    const values = keys.map((key) => `\${env:${key}}`);
    const rows = values.map((header) => ({ header }));
    return site({
      variables: [{ name: 'Rows', type: 'vendor_table', parameter: { rows } }],
      tags: [tag('Script', values.map((value) => `use('${value}')`).join('\n'))],
    });
  };
  const gtm = await gtmProject(using('KEY', 'OTHER'));
  await gtm.deploy([], { env: { KEY: NEW, OTHER: OLD } });
  gtm.write(using('KEY'));
  const { stdout } = await gtm.run('plan', { env: { KEY: NEW } });
  expect(stdout).toContain('2 to update');
  expect(stdout).not.toContain('secret/');
});

test('a rotated secret is hidden as the key of a row', async () => {
  const parameters = { input: '{{Page Path}}', map: { '${env:KEY}': 'partner' } };
  const gtm = await gtmProject(
    site({ variables: [{ name: 'Caller', type: 'lookupTable', parameter: parameters }] }),
  );
  await gtm.deploy([], { env: { KEY: OLD } });
  const { output } = await gtm.deploy([], { env: { KEY: NEW } });
  const back = await gtm.run(`publish --container ${ID} --version 2`);
  expect(output).toContain('parameter.map.${env:KEY}');
  expect(output + back.output).not.toContain('secret/');
});

test('a secret that stays in GTM is still hidden many versions after its definition has gone', async () => {
  const gtm = await deployed();
  for (const html of ['one', 'two']) {
    gtm.write(site({ tags: [tag('Other', html)] }));
    await gtm.deploy();
  }
  gtm.write(site({ variables: [variable('Key', 'public')] }));
  expect((await gtm.deploy()).stdout).toContain('(hidden) → public');
  gtm.write(site({ variables: [variable('Key', 'open')] }));
  expect((await gtm.deploy()).stdout).toContain('public → open');
});

test('a secret is still hidden after a version that was made by hand', async () => {
  const gtm = await deployed();
  const workspace = await gtm.workspace('Hotfix');
  await workspace.create('trigger', { name: 'By hand', type: 'pageview' });
  await workspace.version({ publish: true });
  gtm.write(site({ variables: [variable('Key', 'public')] }));
  expect((await gtm.run('plan')).stdout).toContain('(hidden) → public');
});
