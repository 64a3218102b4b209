import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { constant, html } from '../import/containers.js';
import { ROOT } from '../support/cli.js';
import { ID } from '../support/gtm.js';
import { byHand, deployed, editsOf, filesOf, pulled, refused, shop, SHOP } from './support.js';

const [OLD, NEW] = ['first-value-of-it', 'second-value-of-it'];
const env = { KEY: OLD };
const withSecrets = () =>
  deployed(
    {
      [SHOP]: `container: ${ID}
variables:
  - { name: Key, type: constant, parameter: { value: '\${env:KEY}' } }
tags:
  - { name: Send, type: html, parameter: { html: { $file: send.html, substitute: true } } }
`,
      'containers/send.html': "send('${env:KEY}');\ndone();\n",
    },
    { env },
  );
const everything = (gtm, output) => JSON.stringify([filesOf(gtm), output]);

test.each([NEW, `${OLD}-2`])(
  'a secret that changed to %s is named, and nothing is written',
  async (value) => {
    const gtm = await withSecrets();
    await byHand(gtm, ID, async (ui) => {
      await ui.update('variable', 'Key', { name: 'API key' });
      await ui.set('variable', 'API key', 'value', value);
      await ui.set('tag', 'Send', 'html', `send('${value}');\ndone();\n`);
    });
    for (const flags of [[], ['--keep', 'theirs'], ['--dry-run', '--format', 'json']]) {
      const output = await refused(gtm, flags, { env: flags.length > 0 ? env : {} });
      expect(output).toContain('parameter.value holds a secret');
      expect(output).toContain('parameter.html holds a secret');
      expect(output).not.toContain('value-of-it');
    }
    // Once the environment has the new value, both sides agree.
    expect((await editsOf(gtm, [], { env: { KEY: value } }))[SHOP]).toHaveLength(2);
    expect(everything(gtm)).not.toContain('value-of-it');
  },
);

test('a secret that was copied, or whose script changed, stays a placeholder with no variable set', async () => {
  const gtm = await withSecrets();
  await byHand(gtm, ID, async (ui) => {
    await ui.set('tag', 'Send', 'html', `send('${OLD}');\nretry();\n`);
    await ui.create('variable', constant('Copy', `key=${OLD}`));
    await ui.create('tag', html('Again', `again('${OLD}', \`\${a}\`);`));
  });
  const { output, lines } = await pulled(gtm);
  expect(lines['containers/send.html']).toEqual(['- done();', '+ retry();']);
  expect(everything(gtm, output)).not.toContain(OLD);
  expect((await gtm.run('plan --exit-code', { env })).code).toBe(0);
});

test('a copy of a changed secret is refused too, and a secret may move into a variable', async () => {
  const gtm = await withSecrets();
  await byHand(gtm, ID, async (ui) => {
    await ui.set('variable', 'Key', 'value', NEW);
    await ui.create('tag', html('Again', `again('${NEW}');`));
  });
  const { output } = await pulled(gtm, ['--keep', 'ours', '--dry-run']);
  expect(output).toContain('! tag "Again": conflict in parameter.html');
  expect(output).not.toContain(NEW);

  await byHand(gtm, ID, async (ui) => {
    await ui.delete('tag', 'Again');
    await ui.create('variable', constant('Shared key', OLD));
    await ui.set('variable', 'Key', 'value', '{{Shared key}}');
  });
  expect(JSON.stringify(await editsOf(gtm, [], { env }))).not.toContain(OLD);
});

test('a new value that looks like a secret is written as a placeholder, with a warning', async () => {
  const token = `ghp_${'a1B2'.repeat(9)}`;
  const gtm = await deployed(shop());
  await byHand(gtm, ID, (ui) => ui.set('tag', 'Chat', 'html', `chat('${token}', {{Total}});`));
  const { output } = await pulled(gtm);
  expect(output).toContain('Set CHAT_HTML to that value');
  expect(everything(gtm, output)).not.toContain(token);
  expect((await gtm.run('plan --exit-code', { env: { CHAT_HTML: token } })).code).toBe(0);
});

async function withEditsToTwoFiles() {
  const gtm = await deployed(shop());
  await byHand(gtm, ID, async (ui) => {
    await ui.set('tag', 'Chat', 'html', 'chat({{Total}});');
    await ui.update('tag', 'GA4', { paused: true });
  });
  return gtm;
}

test('one read-only file stops the edits to all', async () => {
  const gtm = await withEditsToTwoFiles();
  chmodSync(join(gtm.cwd, SHOP), 0o444);
  expect(await refused(gtm)).toContain('shop.yaml is read-only');
});

test('a pull that is killed between two files is undone, and can be run again', async () => {
  const gtm = await withEditsToTwoFiles();
  const before = filesOf(gtm);
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { renameSync } = fs;
    fs.renameSync = (...paths) => { renameSync(...paths); process.kill(process.pid, 'SIGKILL'); };
    syncBuiltinESMExports();
    await (await import('${pathToFileURL(join(ROOT, 'dist/operations/pull/pull.js'))}')).pull();`;
  const options = { cwd: gtm.cwd, env: { ...gtm.env, METADATA_SERVER_DETECTION: 'none' } };
  const [, signal] = await once(
    spawn(process.execPath, ['--input-type=module', '-e', script], options),
    'exit',
  );
  expect(signal).toBe('SIGKILL');
  expect(filesOf(gtm)).not.toEqual(before);

  expect((await gtm.run('pull --dry-run')).code).toBe(0);
  expect(filesOf(gtm)).toEqual(before);
  expect(Object.keys(await editsOf(gtm))).toHaveLength(2);
});
