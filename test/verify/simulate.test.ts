import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { runAction } from '../action/runner.js';
import { browserEnv, browserTest } from '../support/browser.js';
import { project, ROOT } from '../support/cli.js';
import { DEFINITION, page, said, shopProject, snippet } from './shop.js';

const HOSTILE = '</title><script>alert(1)</script> ${name}';
const image = (name, trigger, query) => ({
  name,
  type: 'image',
  firingTriggers: [trigger],
  consent: 'notNeeded',
  parameter: { url: `https://ads.test/${trigger}?${query}` },
});
const READS_THE_PAGE = {
  ...DEFINITION,
  contract: undefined,
  variables: [
    ...DEFINITION.variables,
    {
      name: 'Heading',
      type: 'domElement',
      parameter: { selectorType: 'CSS', elementSelector: 'main h1' },
    },
    {
      name: 'Buttons',
      type: 'jsm',
      parameter: {
        javascript: `function () { return document.querySelectorAll('main button').length; }`,
      },
    },
  ],
  triggers: [
    ...DEFINITION.triggers,
    { name: 'ready', type: 'domReady' },
    { name: 'route', type: 'historyChange' },
    {
      name: 'inMain',
      type: 'click',
      filter: [{ variable: 'Click Element', cssSelector: 'main > button' }],
    },
  ],
  tags: [
    ...DEFINITION.tags,
    image('Ready', 'ready', 'plan={{Plan}}&heading={{Heading}}'),
    image('Click', 'inMain', 'buttons={{Buttons}}'),
    image('Route', 'route', 'heading={{Heading}}'),
  ],
};

browserTest(
  '--simulate runs the definition with what the page answers, and --record keeps the run',
  async () => {
    const script = `dataLayer.push({ plan: 'gold' });
    const finish = buy;
    buy = () => dataLayer.push({ event: 'leave', note: ${JSON.stringify(HOSTILE).replace('</s', '<\\/s')}, eventCallback() {
      document.querySelector('h1').textContent = 'Thanks';
      finish();
    } });`;
    const shop = await shopProject(
      { '/': page({ script }) },
      { 'containers/shop.yaml': READS_THE_PAGE },
    );
    const sent = (path, query) => ({ url: `https://ads.test/${path}`, query });
    const { code, of, requests } = await shop.run(
      {
        [HOSTILE.replace('$', '$$$$')]: [
          {
            load: '/',
            expect: {
              only: ['Ready'],
              requests: [sent('ready', { plan: 'gold', heading: 'Mug' })],
              noTracking: true,
            },
          },
          { banner: 'accept', expect: { notFired: ['Click'] } },
          {
            click: '#buy',
            expect: {
              sends: { 'GA4 - purchase': { eventSettingsTable: { value: 10 } } },
              requests: [sent('inMain', { buttons: 1 }), sent('route', { heading: 'Thanks' })],
              variables: { Heading: 'Thanks' },
              hits: [{ vendor: 'ga4', event: 'purchase' }],
            },
          },
        ],
      },
      ['--simulate', '--record', 'containers/run.test.yaml', '--report', 'out/report.html'],
    );
    const { failures, warnings, notChecked } = of[HOSTILE];
    expect(said(failures)).toEqual([
      expect.stringMatching(/There was tracking.*ads.test\/ready, from "Ready"/),
    ]);
    expect(said(warnings)).toEqual([expect.stringContaining('ads.test got a hit before consent')]);
    expect(said(notChecked)).toEqual([expect.stringContaining('The hit ga4 purchase.')]);
    expect([code, requests, shop.loads, shop.arrived]).toEqual([1, [], [], []]);

    const html = shop.gtm.read('out/report.html');
    expect(html).toContain('&#60;/title&#62;&#60;script&#62;');
    expect(html).not.toMatch(/<script|(src|href)="(?!data:|#)/);
    expect(html.match(/data:image\/jpeg/g)).toHaveLength(1);
    expect(html.indexOf('There was tracking')).toBeLessThan(html.indexOf('<h2>Journeys'));

    const replayed = await shop.gtm.run('test');
    expect([replayed.code, replayed.output]).toEqual([0, expect.stringContaining('1 passed')]);
    const tags = READS_THE_PAGE.tags.map((tag) => ({ ...tag, paused: tag.name === 'Route' }));
    shop.gtm.write({ 'containers/shop.yaml': { ...READS_THE_PAGE, tags } });
    expect((await shop.gtm.run('test')).stdout).toContain('"Route" did not fire');
  },
);

browserTest('--simulate gives each event of a page load the DOM of its moment', async () => {
  const definition = {
    ...READS_THE_PAGE,
    triggers: [...READS_THE_PAGE.triggers, { name: 'seen', type: 'customEvent', event: 'seen' }],
    tags: [...READS_THE_PAGE.tags, image('Seen', 'seen', 'heading={{Heading}}')],
  };
  const rename = (text) => `document.querySelector('h1').textContent = '${text}';`;
  const see = `dataLayer.push({ event: 'seen' });`;
  const add = `document.head.append(Object.assign(document.createElement('script'), { src: 'http://tags.test/gtm.js?id=${DEFINITION.container}' }));`;
  const shop = await shopProject(
    {
      '/': page({ script: `${see} ${rename('Cup')} ${see} ${rename('Jug')}` }),
      // The container's script may arrive before the next script runs, or after it.
      '/async': page({
        container: '',
        body: `<script>${see} ${add}</script><script>${rename('Cup')}</script>`,
      }),
      '/queued': page({ container: '', script: `${see} ${rename('Cup')} ${add}` }),
    },
    { 'containers/shop.yaml': definition },
  );
  const sent = (path, heading) => ({
    url: `https://ads.test/${path}`,
    query: { heading },
    times: 1,
  });
  const load = (path, ...requests) => [{ load: path, expect: { requests } }];
  const { of } = await shop.run(
    {
      changing: load('/', sent('seen', 'Mug'), sent('seen', 'Cup'), sent('ready', 'Jug')),
      async: load('/async', sent('seen', 'Cup')),
      queued: load('/queued', sent('seen', 'Cup')),
    },
    ['--simulate', '--record', 'containers/run.test.yaml'],
  );
  expect(
    Object.values(of).map(({ failures, notChecked }) => said([...failures, ...notChecked])),
  ).toEqual([
    [],
    expect.arrayContaining([expect.stringContaining('changed while the container was loading')]),
    [],
  ]);
  expect(of.async.failures).toEqual([]);
  expect((await shop.gtm.run('rename variable:Heading Title')).code).toBe(0);
  expect(shop.gtm.read('containers/run.test.yaml')).not.toMatch(/Heading:/);
  expect((await shop.gtm.run('test')).stdout).toContain('3 passed');
});

browserTest('a container that the site holds back until consent starts only then', async () => {
  const held = page({
    container: snippet().replace('<script', '<script id="held" type="text/plain"'),
    script: `notice.onclick = () => localStorage.consent === 'granted' &&
      document.head.append(Object.assign(document.createElement('script'), { src: held.src }))`,
  });
  const unstarted = page().replace("event: 'gtm.js'", '');
  const shop = await shopProject(
    { '/': held, '/unstarted': unstarted },
    { 'containers/shop.yaml': READS_THE_PAGE },
  );
  const { of } = await shop.run(
    {
      accept: [
        { load: '/', expect: { only: [] } },
        { banner: 'accept', expect: { only: ['Ready'], fired: 'Ready' } },
      ],
      reject: [{ load: '/' }, { banner: 'reject', expect: { noTracking: true } }],
      unstarted: [{ load: '/unstarted', expect: { fired: 'Ready' } }],
    },
    ['--simulate'],
  );
  expect(Object.values(of).flatMap(({ failures }) => said(failures))).toEqual([]);
  expect(said([...of.accept.warnings, ...of.accept.notChecked])).toEqual([]);
  expect(said(of.reject.notChecked)).toEqual([
    expect.stringContaining('may be waiting for consent'),
  ]);
  expect(said(of.unstarted.warnings)).toContainEqual(
    expect.stringContaining('never pushes gtm.js'),
  );
});

browserTest("the Action's verify fails the step, with an annotation and a summary", async () => {
  const shop = await shopProject();
  shop.writeJourneys({
    early: [{ load: '/' }, { click: '#buy', expect: { fired: 'GA4 - purchase' } }],
  });
  const { cwd } = shop.gtm;
  const { code, log, summary } = await runAction(
    { command: 'verify', flags: '--simulate' },
    { cwd, env: shop.env },
  );
  expect(code, log).toBe(1);
  expect(log).toMatch(/^::error file=containers\/shop.journey.yaml,line=\d+.*did not fire/m);
  expect(summary).toContain('1 journey: 0 passed, 1 failed');
});

browserTest('the example shop passes, and shows its one mistake', async () => {
  const { cwd, read } = project();
  const args = [join(ROOT, 'examples/shop/demo.js'), '--report', 'report.html'];
  const env = { ...browserEnv(), PATH: process.env.PATH };
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env });
  expect(stdout).toContain('affiliate.example got a hit after a refusal');
  expect(stdout).toContain('2 journeys: 2 passed, 0 failed, 1 warning.');
  expect(read('report.html')).toContain('Both journeys passed, with 1 warning');
});
