import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { shop, site, tag, times } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const code = (edition) =>
  `<script>\n${times(40, (n) => `step${n}('${edition}');`).join('\n')}\n</script>`;

test('new code is folded until --verbose, and an edit never is', async () => {
  const gtm = await gtmProject(site({ tags: [tag('Chat', code('a'))] }));
  const { stdout } = await gtm.run('plan');
  expect(stdout).toContain('30 more lines, which --verbose shows');
  expect(stdout).not.toContain('step40');
  expect((await gtm.run('plan --verbose')).stdout).toContain('step40');
  await gtm.deploy();
  gtm.write(site({ tags: [tag('Chat', code('b'))] }));
  expect((await gtm.run('plan')).stdout).toContain("step40('b')");
});

test('a long first plan names each new entity, and --verbose shows its fields', async () => {
  const gtm = await gtmProject(site(shop(50)));
  const { stdout } = await gtm.run('plan');
  for (const n of [1, 50]) expect(stdout).toContain(`tag "Tag ${n}"`);
  expect(stdout.split('\n').length).toBeLessThan(170);
  expect((await gtm.run('plan --verbose')).stdout).toContain('event_50');
});

test('warnings of one kind are folded, and errors come last', async () => {
  const variables = times(20, (n) => ({
    name: `Unused ${n}`,
    type: 'constant',
    parameter: { value: `${n}` },
  }));
  const folder = project(site({ variables, tags: [tag('Chat', '<p>', { consent: undefined })] }));
  const { output } = await folder.run('validate');
  expect(output).toMatch(/more like these[^]*consent-missing/);
  expect(output).not.toContain('Unused 20');
  expect((await folder.run('validate --verbose')).output).toContain('Unused 20');
});

test('the comment names the hosts that new code contacts, and passes over a paused tag', async () => {
  const html = '<script>/* see https://docs.example */ fetch("https://pixel.example/p")</script>';
  const definition = (paused) => site({ tags: [tag('Pixel', html, { paused })] });
  const gtm = await gtmProject(definition(false));
  const summary = async () =>
    (await gtm.run('plan --format markdown')).stdout.split('### Changes')[0];
  expect(await summary()).toMatch(/waits for no consent[^]*a new host: `pixel.example`/);

  gtm.write(definition(true));
  expect(await summary()).not.toMatch(/waits for no consent|pixel.example/);
  await gtm.deploy();
  gtm.write(definition(false));
  expect(await summary()).toContain('no longer paused');
});
