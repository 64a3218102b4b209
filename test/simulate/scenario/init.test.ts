import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { usageContextOf } from '../../../src/gtm/wire/read.js';
import { project } from '../../support/cli.js';
import { dataLayer, html, on, tag } from '../page/support.js';
import { files, shop } from './shop.js';

const FILE = 'containers/shop.test.yaml';

async function initialised(definition, more = {}) {
  const folder = project({ 'containers/shop.yaml': definition, ...more });
  expect(await folder.run('test --init')).toMatchObject({ code: 0, stderr: '' });
  expect((await folder.run('test')).stdout).toContain(' 0 failed');
  return { folder, ...parse(folder.read(FILE)) };
}

describe('test --init', () => {
  it('writes a step for each event, whose expectations notice a change', async () => {
    const definition = {
      container: 'GTM-AAAAAAA',
      variables: [
        dataLayer('plan'),
        { name: 'Hero', type: 'd', parameter: { selectorType: 'ID', elementId: 'h' } },
      ],
      triggers: [
        on('sign_up', { filter: [{ variable: 'plan v2', equals: 'pro' }] }),
        { name: 'either', type: 'customEvent', event: { matchRegex: '^(no|b\\.c)$' } },
        { name: 'buy', type: 'click', filter: [{ variable: 'Click Text', equals: 'Buy' }] },
        {
          name: 'thanks',
          type: 'pageview',
          filter: [{ variable: 'Page Path', equals: '/thanks' }],
        },
        { name: 'hero', type: 'pageview', filter: [{ variable: 'Hero', equals: 'x' }] },
      ],
      tags: [
        tag('Pro $${x}', 'sign_up'),
        tag('Either', 'either'),
        tag('Buy', 'buy'),
        tag('Thanks', 'thanks'),
        tag('Maybe', 'hero'),
      ],
    };
    const { folder, scenarios } = await initialised(definition);
    const fires = (name) => ({ fired: [name], only: [name] });
    expect(scenarios[0].steps).toEqual([
      { load: 'https://www.example.com/', expect: { only: ['Maybe'] } },
      { push: { event: 'sign_up', plan: 'pro' }, expect: fires('Pro $${x}') },
      { push: { event: 'no' }, expect: fires('Either') },
      { push: { event: 'b.c' }, expect: fires('Either') },
      { click: { tag: 'button', text: 'Buy' }, expect: fires('Buy') },
      {
        load: 'https://www.example.com/thanks',
        expect: { fired: ['Thanks'], only: ['Thanks', 'Maybe'] },
      },
    ]);
    definition.tags[1].firingTriggers = ['buy'];
    folder.write({ 'containers/shop.yaml': definition });
    const { stdout } = await folder.run('test');
    expect(stdout).toContain('"Either" did not fire');
    expect(stdout).toContain('"Either" fired, and should not have');
  });

  describe('with a tag that needs a browser and may push any event', () => {
    const withWidget = (widget) => ({
      container: 'GTM-AAAAAAA',
      triggers: ['a', 'b', 'c'].map((event) => on(event)),
      tags: [
        tag('A', 'a'),
        tag('B', 'b'),
        tag('C', 'c'),
        ...(widget ? [html(widget, 'All Pages', 'dataLayer.push({ event: document.title })')] : []),
      ],
    });

    it('stubs it, so that a tag on a new event does not fail the scenario', async () => {
      const definition = withWidget('Widget $${x}');
      const { folder, scenarios } = await initialised(definition);
      expect(scenarios[0].stubs).toEqual({ tags: { 'Widget $${x}': 'success' } });
      expect(scenarios[0].steps[1].expect).toEqual({ fired: ['A'], only: ['A'] });
      expect(folder.read(FILE)).toContain('# These tags need a real browser');
      definition.triggers.push(on('d'));
      definition.tags.push(tag('D', 'd'));
      folder.write({ 'containers/shop.yaml': definition });
      expect((await folder.run('test')).code).toBe(0);
    });

    it('gives its reason once when it is added later', async () => {
      const { folder } = await initialised(withWidget());
      folder.write({ 'containers/shop.yaml': withWidget('Widget') });
      const { code, stdout } = await folder.run('test');
      expect(code).toBe(1);
      expect(stdout).toContain('"Widget" fired, and should not have');
      expect(stdout.match(/may push events/g)).toHaveLength(1);
      expect(stdout).toContain('8 more expectations are unknown for the same reason.');
    });
  });

  it('never overwrites', async () => {
    const folder = project(files(shop(), '# mine\nscenarios: [broken\n'));
    const { code, stdout } = await folder.run('test --init');
    expect([code, stdout]).toEqual([
      0,
      `Wrote nothing for containers/shop.yaml: it has ${FILE}.\n`,
    ]);
    expect(folder.read(FILE)).toBe('# mine\nscenarios: [broken\n');
  });

  it('gives each container its scenario, and keeps the scenarios of a shipped base', async () => {
    const containers = [
      { id: 'GTM-AAAAAAA', name: 'DE', tags: [tag('DE only', 'All Pages')] },
      { id: 'GTM-BBBBBBB' },
    ];
    const { include, scenarios } = await initialised({ base: ['gtmctl:consent-mode'], containers });
    expect(include).toEqual(['gtmctl:consent-mode']);
    expect(scenarios.map((one) => one.containers)).toEqual([['DE'], ['GTM-BBBBBBB']]);
  });

  it('leaves out a step that never ends, and exempts one that breaks the contract', async () => {
    const { scenarios } = await initialised(
      {
        container: 'GTM-AAAAAAA',
        contract: '../contract.yaml',
        triggers: [on('loop'), on('e')],
        tags: [html('Loop', 'loop', 'dataLayer.push({ event: "loop" })'), tag('T', 'e')],
      },
      { 'contract.yaml': { events: { other: { version: 1 } } } },
    );
    expect(scenarios[0].steps.slice(1)).toEqual([
      { push: { event: 'e' }, contract: false, expect: { fired: ['T'], only: ['T'] } },
    ]);
  });
});

const corpus = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus/exports');

it.skipIf(!corpus)('gives every real web container a passing scenario', async () => {
  let count = 0;
  for (const name of readdirSync(corpus).filter((one) => one.endsWith('.json'))) {
    const file = JSON.parse(readFileSync(join(corpus, name), 'utf8').replace(/^\uFEFF/, ''));
    if (usageContextOf((file.containerVersion ?? file).container) !== 'web') continue;
    const folder = project();
    await folder.run(['import', join(corpus, name), '--out', 'containers/shop.yaml']);
    expect((await folder.run('test --init')).stdout, name).toContain(`Wrote ${FILE}`);
    const { tests } = (await folder.run(['test', FILE, '--format', 'json'])).json();
    expect(
      tests.map(({ failures }) => failures),
      name,
    ).toEqual([[]]);
    const definition = parse(folder.read('containers/shop.yaml'));
    definition.triggers = [...(definition.triggers ?? []), on('brand_new')];
    definition.tags = [...(definition.tags ?? []), tag('Brand new', 'brand_new')];
    folder.write({ 'containers/shop.yaml': definition });
    const { stdout } = await folder.run(['test', FILE]);
    expect(stdout, `${name} with a tag on a new event`).toContain(' 0 failed');
    count++;
  }
  expect(count).toBeGreaterThan(10);
});
