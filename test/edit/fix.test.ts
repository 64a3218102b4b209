import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from '../support/cli.js';
import { FILE, names, site, tag, templateText, trigger, variable } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const FR = 'GTM-BBBBBBB';
const script = (name) => `<script>log({{${name}}})</script>`;
const listed = (text, list) => parse(text)[list].map(({ name }) => name);

test('unused entities go to a fixed point, with their files, overrides and accepted findings', async () => {
  const code = (name, file) => ({ name, type: 'jsm', parameter: { javascript: { $file: file } } });
  const { run, read, cwd } = project({
    ...site({
      baseline: 'baseline.yaml',
      overrides: { spare: 'x' },
      templates: [{ name: 'Pixel', file: 'pixel.tpl' }],
      variables: [
        code('Used', 'shared.js'),
        code('Twin', 'shared.js'),
        code('Outer', 'outer.js'),
        variable('Inner', '${spare}'),
      ],
      triggers: [trigger('Old', { filter: [{ variable: 'Outer', equals: '1' }] })],
      tags: [tag('Log', script('Used'), { paused: true })],
    }),
    'containers/baseline.yaml': {
      formatVersion: 1,
      findings: [{ rule: 'unused-trigger', entity: 'trigger:Old' }],
    },
    'containers/pixel.tpl': templateText('Pixel'),
    'containers/shared.js': 'function () { return 1; }',
    'containers/outer.js': 'function () { return {{Inner}}; }',
  });

  const { stdout } = await run('validate --fix');

  expect(stdout).toContain('Removed 5 unused entities:');
  expect(stdout).toContain(`They stay in GTM, in ${ID}, because there is no \`prune\`.`);
  expect(stdout).toContain('0 errors, 0 warnings');
  expect(parse(read(FILE))).toMatchObject({
    variables: [{ name: 'Used' }],
    triggers: [],
    templates: [],
  });
  expect(parse(read('containers/baseline.yaml')).findings).toEqual([]);
  expect(readdirSync(join(cwd, 'containers'))).toEqual(['baseline.yaml', 'shared.js', 'site.yaml']);
  expect((await run('validate --fix')).stdout).toContain('Nothing to fix.');
});

test('what another container, a scenario, an exemption or an event needs stays', async () => {
  const { run, read } = project({
    'base.yaml': { variables: ['For France', 'Nobody'].map((name) => variable(name)) },
    'other/fr.yaml': {
      container: FR,
      base: '../base.yaml',
      tags: [tag('Log', script('For France'))],
    },
    ...site({
      base: '../base.yaml',
      variables: [
        variable('Tested'),
        variable('Exempt', 'x', { exempt: { 'unused-variable': 'For the agency' } }),
      ],
      triggers: [
        trigger('Tick'),
        { name: 'Timer', type: 'timer', eventName: 'tick', interval: 1000 },
        { name: 'Links', type: 'linkClick' },
      ],
      tags: [tag('Beat', '<script></script>', { firingTriggers: ['Tick'] })],
    }),
    'containers/site.test.yaml': {
      scenarios: [
        {
          name: 'a',
          steps: [{ load: 'https://a.example/', expect: { variables: { Tested: 'x' } } }],
        },
      ],
    },
  });

  const { stdout } = await run('validate --fix');
  expect(listed(read('base.yaml'), 'variables')).toEqual(['For France', 'Nobody']);
  expect(listed(read(FILE), 'variables')).toEqual(['Tested', 'Exempt']);
  expect(listed(read(FILE), 'triggers')).toEqual(['Tick', 'Timer']);
  expect(stdout).toContain(`Kept the variable "For France": ${FR} shares it.`);
  expect(stdout).toContain(
    'Kept the trigger "Timer": it pushes an event that the trigger "Tick" can fire on.',
  );

  await run('validate --fix --config containers --config other');
  expect(listed(read('base.yaml'), 'variables')).toEqual(['For France']);
});

test('a second copy of a gallery template that is in use stays', async () => {
  const gallery = { owner: 'a', repository: 'b', version: 'abc1234', galleryTemplateId: 'K8M24' };
  const { run, read } = project({
    ...site({
      templates: [
        { name: 'Pixel', gallery },
        { name: 'Pixel 1', file: 'copy.tpl' },
      ],
      tags: [{ ...tag('Send'), type: undefined, parameter: undefined, template: 'Pixel' }],
    }),
    'containers/copy.tpl': templateText('Pixel').replace(/cvt_\w+/, 'cvt_K8M24'),
  });
  expect((await run('validate --fix')).stdout).toContain('Kept the template "Pixel 1"');
  expect(listed(read(FILE), 'templates')).toEqual(['Pixel', 'Pixel 1']);
});

test('the next deploy prunes them, but not one that an unmanaged tag uses', async () => {
  const gtm = await gtmProject(
    site({
      prune: true,
      ignore: ['tag:Agency'],
      variables: [variable('A'), variable('B')],
      tags: [tag('Log')],
    }),
  );
  await gtm.deploy();
  const ui = await gtm.workspace('Agency');
  await ui.create('tag', {
    name: 'Agency',
    type: 'html',
    parameter: [{ type: 'template', key: 'html', value: script('A') }],
  });
  await ui.version({ publish: true });

  expect((await gtm.run('validate --fix')).stdout).toContain(
    `The next deploy deletes them from ${ID}`,
  );
  await gtm.deploy();
  expect(names(await gtm.live(), 'variable')).toEqual(['A']);
});

test('a variable that a misspelt reference means is not removed', async () => {
  const files = site({ variables: [variable('Total')], tags: [tag('Log', script('Totl'))] });
  const { run, read } = project(files);
  expect((await run('validate --fix')).code).toBe(1);
  expect(parse(read(FILE))).toEqual(files[FILE]);
});

test('a definition that gets its id from --container keeps what it uses of a base', async () => {
  const { run, read } = project({
    'base.yaml': { variables: [variable('A')] },
    'preview.yaml': { base: 'base.yaml', tags: [tag('Log', script('A'))] },
    ...site({ base: '../base.yaml' }),
  });
  await run('validate --fix');
  expect(listed(read('base.yaml'), 'variables')).toEqual(['A']);
});
