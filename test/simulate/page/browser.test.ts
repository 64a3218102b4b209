import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSnapshot, usageContextOf } from '../../../src/gtm/wire/read.js';
import { simulator } from '../../../src/simulate/page/simulator.js';
import {
  dataLayer,
  firings,
  html,
  LOAD,
  on,
  open,
  script,
  tag,
  template,
  UNKNOWN,
  valuesOf,
  visit,
} from './support.js';

const withTags = (...triggers) => ({ triggers, tags: triggers.map(({ name }) => tag(name, name)) });

describe('listeners', () => {
  it('tells links from other clicks, and switches a listener on by page', async () => {
    const definition = withTags(
      { name: 'any', type: 'click', filter: [{ variable: 'Click Text', equals: 'Buy' }] },
      {
        name: 'link',
        type: 'linkClick',
        filter: [{ variable: 'Click URL', equals: 'https://shop.example/a.pdf' }],
      },
      {
        name: 'blog',
        type: 'linkClick',
        autoEventFilter: [{ variable: 'Page Path', equals: '/blog' }],
      },
      { name: 'form', type: 'formSubmission', filter: [{ variable: 'Form ID', equals: 'f' }] },
    );
    const steps = [
      { click: { text: 'Buy' } },
      { click: { url: '/a.pdf' } },
      { submit: { id: 'f' } },
      { push: { event: 'gtm.linkClick' } },
    ];
    expect(await firings(definition, [LOAD, ...steps])).toEqual([
      [],
      ['any'],
      ['link'],
      ['form'],
      ['blog'],
    ]);
  });

  it('raises no event that no trigger listens for', async () => {
    const steps = await visit({}, [
      LOAD,
      { click: { url: '/' } },
      { scroll: 100 },
      { history: { url: '/a' } },
    ]);
    expect(steps.slice(1).flatMap(({ events }) => events)).toEqual([]);
  });

  it.each([
    ['button.buy#go[data-sku^="A"]', 'fired'],
    ['a, .big', 'fired'],
    ['.nav .other', 'not'],
    ['[data-sku=B]', 'not'],
    ['[broken', 'not'],
    ['.nav .buy', 'unknown'],
    ['.buy:first-child', 'unknown'],
    ['.cart > .buy', 'fired'],
    ['.cart>.buy', 'fired'],
    [':not(.cart > .buy)', 'not'],
    ['.buy:not(a, .other)', 'fired'],
    ['#\\67 o[data-sku="a1" i]', 'fired'],
    ['[data-sku|=A]', 'not'],
    ['.buy,', 'not'],
  ])('matches an element against %s', async (cssSelector, outcome) => {
    const definition = withTags({
      name: 'T',
      type: 'click',
      filter: [{ variable: 'Click Element', cssSelector }],
    });
    const click = {
      tag: 'button',
      id: 'go',
      classes: 'buy big',
      attributes: { 'data-sku': 'A1' },
      matches: { '.cart > .buy': true },
    };
    const [, step] = await visit(definition, [LOAD, { click }]);
    expect(step.runs[0]?.outcome ?? 'not').toBe(outcome);
  });

  it('moves the page on a history change', async () => {
    const filter = [
      { variable: 'Page Path', equals: '/b' },
      { variable: 'New History Fragment', equals: 'x' },
    ];
    const steps = [LOAD, { history: { url: '/a#x' } }, { history: { url: '/b#x' } }];
    expect(await firings(withTags({ name: 'T', type: 'historyChange', filter }), steps)).toEqual([
      [],
      [],
      ['T'],
    ]);
  });

  it('announces each scroll depth once, and does not know pixels or visibility', async () => {
    const scroll = (name, verticalThresholdUnits) => ({
      name,
      type: 'scrollDepth',
      parameter: {
        verticalThresholdOn: true,
        verticalThresholdUnits,
        verticalThresholdsPercent: '25, 50,90',
      },
    });
    const definition = withTags(scroll('T', 'PERCENT'), scroll('pixels', 'PIXELS'), {
      name: 'seen',
      type: 'elementVisibility',
    });
    const steps = await visit(definition, [LOAD, { scroll: 60 }, { scroll: 50 }, { scroll: 100 }]);
    expect(steps.map(({ fired }) => fired.length)).toEqual([0, 2, 0, 1]);
    expect(steps.slice(0, 2).map(({ unknown }) => unknown)).toEqual([
      ['pixels', 'seen'],
      ['pixels', 'seen'],
    ]);
  });

  it('runs a timer up to its limit', async () => {
    const definition = withTags({
      name: 'T',
      type: 'timer',
      eventName: 'tick',
      interval: '1000',
      limit: '2',
    });
    expect(await firings(definition, [LOAD, { wait: 1000 }, { wait: 9000 }])).toEqual([
      [],
      ['T'],
      ['T'],
    ]);
  });
});

describe('Custom HTML', () => {
  it("runs a vendor's snippet, shares its globals and records its script", async () => {
    const snippet = `var queue = []; function track(name) { queue.push(name) }
      var s = document.createElement('script'), first = document.getElementsByTagName('script')[0];
      s.src = 'https://cdn.example/p.js'; first.parentNode.insertBefore(s, first);
      document.cookie = 'seen=1; path=/'`;
    const definition = {
      variables: [script('state', 'return [queue, document.cookie, new Date().getUTCFullYear()]')],
      tags: [html('A', 'All Pages', snippet), html('B', 'All Pages', 'track("view")')],
    };
    const [step] = await visit(definition, [LOAD]);
    expect(step.requests).toEqual([{ tag: 'A', kind: 'script', url: 'https://cdn.example/p.js' }]);
    expect(step.variables.state).toEqual([['view'], 'seen=1', 2025]);
  });

  it('leaves nothing behind for the next visit', async () => {
    const replay = await open({
      variables: [script('V', 'return [typeof left, typeof [].extra, Object.keys({ a: 1 })]')],
      triggers: [on('e')],
      tags: [html('T', 'e', 'var left = 1; Array.prototype.extra = 1; Math.max = Math.min')],
    });
    await replay({ steps: [{ action: LOAD }, { action: { push: { event: 'e' } } }] });
    const { steps } = await replay({
      steps: [{ action: LOAD, read: { variables: ['V'], consent: [] } }],
    });
    expect(steps[0].variables.V).toEqual(['undefined', 'undefined', ['a']]);
  });

  it.each([
    ['nothing', 'document.querySelector("a").remove()', [], [undefined, undefined]],
    [
      'what it names',
      'window.dataLayer = window.dataLayer || []; dataLayer.push({ event: "a", a: document.querySelector("a") })',
      ['a'],
      [UNKNOWN, undefined],
    ],
    [
      'any event',
      'dataLayer.push({ event: document.querySelector("a").id })',
      ['a', 'b'],
      [undefined, undefined],
    ],
    [
      'anything',
      'var layer = dataLayer; document.querySelector("a")',
      ['a', 'b'],
      [UNKNOWN, UNKNOWN],
    ],
  ])('makes %s unknown when it cannot be finished', async (_, code, tags, values) => {
    const definition = {
      ...withTags(on('a'), on('b')),
      variables: [dataLayer('a'), dataLayer('b')],
    };
    definition.tags.push(html('T', 'All Pages', code));
    const steps = await visit(definition, [LOAD, { push: { a: 1, b: 2 } }]);
    expect([steps[0].unknown, Object.values(steps[0].variables)]).toEqual([tags, values]);
    expect(Object.values(steps[1].variables)).toEqual([1, 2]);
    const [stubbed] = await visit(definition, [LOAD], { stubs: { tags: { T: 'success' } } });
    expect(stubbed.unknown).toEqual([]);
  });

  it.each([
    ['for (;;);', /ran for more than.*the tag "T"/],
    ['var all = []; for (;;) all.push(new Array(1e6).fill(1))', /memory/],
  ])('stops %s', async (code, message) => {
    const replay = await open({ tags: [html('T', 'All Pages', code)] });
    expect((await replay({ steps: [{ action: LOAD }] })).stopped).toMatch(message);
  });

  it('leaves the other tags of its event their values when it cannot be finished', async () => {
    const tags = [
      html('T', 'e', 'var layer = dataLayer; document.querySelector("a")', { priority: 1 }),
      tag('Reader', 'e', { parameter: { a: '{{a v2}}' } }),
    ];
    const definition = { triggers: [on('e')], variables: [dataLayer('a')], tags };
    const [, step] = await visit(definition, [LOAD, { push: { event: 'e', a: 1 } }]);
    expect([step.sent[1], step.variables['a v2']]).toEqual([{ a: 1 }, UNKNOWN]);
  });

  it("does not call a global missing that a vendor's script may define", async () => {
    const loader = tag('T', 'All Pages', {
      type: 'html',
      parameter: { html: '<script src="https://cdn.example/v.js"></script>' },
    });
    const variables = [script('V', 'return vendor.id')];
    expect(await valuesOf(variables)).toEqual([undefined]);
    expect(await valuesOf(variables, [], LOAD, { tags: [loader] })).toEqual([UNKNOWN]);
  });

  it('reaches nothing of the host', async () => {
    const probe = script(
      'V',
      'return [typeof process, typeof require, typeof (function () {}).constructor("return this")().process]',
    );
    expect(await valuesOf([probe])).toEqual([['undefined', 'undefined', 'undefined']]);
  });
});

it("gives an event's callback each tag's status, time and metadata", async () => {
  const code = `require('addEventCallback')((id, event) =>
    require('sendPixel')('https://m.example/?' + require('JSON').stringify(event.tags))); data.gtmOnSuccess();`;
  const slow =
    'setTimeout(function () { google_tag_manager[{{Container ID}}].onHtmlFailure({{HTML ID}}) }, 30)';
  const definition = {
    templates: [template('X', code), template('Y', 'data.a.b;')],
    tags: [
      {
        name: 'Monitor',
        template: 'X',
        firingTriggers: ['All Pages'],
        monitoringMetadata: { team: 'web' },
      },
      { name: 'Broken', template: 'Y', firingTriggers: ['All Pages'] },
      html('Slow', 'All Pages', slow, { monitoringMetadataTagNameKey: 'name' }),
    ],
  };
  const steps = await visit(definition, [LOAD, { wait: 100 }]);
  expect(steps[0].requests).toEqual([]);
  expect(JSON.parse(steps[1].requests[0].url.split('?')[1])).toEqual([
    { id: '1', status: 'success', executionTime: 0, team: 'web' },
    { id: '2', status: 'exception', executionTime: 0 },
    { id: '3', status: 'failure', executionTime: 30, name: 'Slow' },
  ]);
});

it.skipIf(!process.env.GTMCTL_CORPUS)('loads a page with every real web container', async () => {
  const folder = join(process.env.GTMCTL_CORPUS, 'corpus/exports');
  let count = 0;
  for (const name of readdirSync(folder).filter((one) => one.endsWith('.json'))) {
    const file = JSON.parse(readFileSync(join(folder, name), 'utf8').replace(/^\uFEFF/, ''));
    const version = file.containerVersion ?? file;
    if (usageContextOf(version.container) !== 'web') continue;
    const { entities } = readSnapshot(version, { usageContext: 'web' });
    const events = [...entities.values()].flatMap((one) => one.customEventFilter ?? []);
    const actions = [
      LOAD,
      { click: { url: '/a' } },
      { submit: {} },
      { scroll: 100 },
      { history: { url: '/b' } },
      ...events.map(({ arg1 }) => ({ push: { event: arg1 } })),
    ];
    const trace = await simulator(entities)({ steps: actions.map((action) => ({ action })) });
    expect(trace.stopped, name).toBeUndefined();
    expect(trace.steps[0].events, name).toContain('gtm.load');
    count++;
  }
  expect(count).toBeGreaterThan(10);
});
