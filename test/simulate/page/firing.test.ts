import { describe, expect, it } from 'vitest';
import { dataLayer, firings, html, LOAD, on, tag, template, visit } from './support.js';

const push = (event, more = {}) => ({ push: { event, ...more } });
const E = push('e');
const afterLoad = async (tags, steps = [E], settings = {}, more = {}) =>
  (
    await firings({ triggers: [on('e'), on('f')], tags, ...more }, [LOAD, ...steps], settings)
  ).slice(1);
const failing = (...names) => ({
  stubs: { tags: Object.fromEntries(names.map((name) => [name, 'failure'])) },
});

describe('triggers', () => {
  it('needs every condition and any one trigger, and lets a blocker veto only its own event', async () => {
    const filter = [
      { variable: 'a v2', equals: '1' },
      { variable: 'b v2', equals: '1' },
    ];
    const more = {
      variables: [dataLayer('a'), dataLayer('b')],
      triggers: [on('e'), on('f'), { ...on('e'), name: 'both', filter }],
    };
    const tags = [
      tag('Both', 'both'),
      tag('Any', ['both', 'e', 'f'], { tagFiringOption: 'unlimited' }),
      tag('Blocked', ['e', 'f'], { blockingTriggers: ['both'] }),
    ];
    expect(
      await afterLoad(tags, [push('e', { a: 1 }), push('e', { b: 1 }), push('f')], {}, more),
    ).toEqual([
      ['Any', 'Blocked'],
      ['Both', 'Any'],
      ['Any', 'Blocked'],
    ]);
  });

  it('starts the Google tag, then others by priority, with Custom HTML last among equals', async () => {
    const tags = [
      tag('Low', 'e', { priority: -1 }),
      html('Html', 'e', ''),
      tag('Plain', 'e'),
      tag('Google', 'e', { type: 'googtag', parameter: { tagId: 'G-1' } }),
      html('High', 'e', '', { priority: 5 }),
    ];
    expect(await afterLoad(tags)).toEqual([['Google', 'High', 'Plain', 'Html', 'Low']]);
  });

  it('fires a once-per-page tag again on the next page', async () => {
    const tags = [tag('T', 'e', { tagFiringOption: 'oncePerLoad' })];
    expect(await afterLoad(tags, [E, E, LOAD, E])).toEqual([['T'], [], [], ['T']]);
  });

  it('fires groups once a page, on one later event', async () => {
    const group = (name) => ({ name, type: 'triggerGroup', triggers: ['f', 'e'] });
    const definition = {
      triggers: [on('e'), on('f'), group('g'), group('h')],
      tags: [tag('G', 'g'), tag('H', 'h')],
    };
    const steps = await visit(definition, [LOAD, E, push('f'), E, push('f')]);
    expect(steps.map(({ fired }) => fired)).toEqual([[], [], ['G', 'H'], [], []]);
    expect(steps[2].events).toEqual(['f', 'gtm.triggerGroup']);
  });

  it('needs the time to tell whether a scheduled tag fires', async () => {
    const tags = [tag('T', 'All Pages', { scheduleStartMs: 1000, scheduleEndMs: 2000 })];
    expect((await visit({ tags }, [LOAD]))[0].unknown).toEqual(['T']);
    expect(await firings({ tags }, [LOAD], { now: 1500 })).toEqual([['T']]);
    expect(await firings({ tags }, [LOAD], { now: 2500 })).toEqual([[]]);
  });
});

describe('sequences', () => {
  const sequence = (setup = {}, teardown = {}, main = {}) => [
    tag('Main', 'e', {
      setupTag: { tagName: 'Setup', ...setup },
      teardownTag: { tagName: 'Teardown', ...teardown },
      ...main,
    }),
    tag('Setup', []),
    tag('Teardown', []),
  ];
  const [stopSetup, stopTeardown] = [{ stopOnSetupFailure: true }, { stopTeardownOnFailure: true }];
  const ALL = ['Setup', 'Main', 'Teardown'];

  it.each([
    ['runs in order', sequence(stopSetup, stopTeardown), [], ALL],
    ['goes on after failures', sequence(), ['Setup', 'Main'], ALL],
    ['stops with its teardown after a failed setup', sequence(stopSetup), ['Setup'], ['Setup']],
    ['skips the teardown after a failure', sequence({}, stopTeardown), ['Main'], ['Setup', 'Main']],
  ])('%s', async (_, tags, failures, fired) => {
    expect(await afterLoad(tags, [E], failing(...failures))).toEqual([fired]);
  });

  it.each([
    ['unlimited', ['Setup', 'Setup', 'A', 'B']],
    ['oncePerEvent', ['Setup', 'A', 'B']],
  ])(
    'runs a shared setup tag that is %s, although it is blocked',
    async (tagFiringOption, fired) => {
      const setupTag = { tagName: 'Setup' };
      const setup = tag('Setup', 'e', { tagFiringOption, blockingTriggers: ['e'] });
      expect(
        await afterLoad([tag('A', 'e', { setupTag }), tag('B', 'e', { setupTag }), setup]),
      ).toEqual([fired]);
    },
  );

  it("keeps a once-per-page tag's first outcome", async () => {
    const [main, setup, teardown] = sequence(stopSetup);
    const tags = [main, { ...setup, tagFiringOption: 'oncePerLoad' }, teardown];
    expect(await afterLoad(tags, [E, E], failing('Setup'))).toEqual([['Setup'], []]);
    expect(await afterLoad(tags, [E, E])).toEqual([ALL, ['Main', 'Teardown']]);
  });

  it.each([
    ['never reports', '', ['Setup']],
    ['throws', 'data.missing.key;', ['Setup']],
    ['reports twice', 'data.gtmOnSuccess(); data.gtmOnFailure();', ['Setup', 'Main']],
  ])('follows a template that %s', async (_, code, fired) => {
    const tags = [
      tag('Main', 'e', { setupTag: { tagName: 'Setup', ...stopSetup } }),
      { name: 'Setup', template: 'X' },
    ];
    expect(await afterLoad(tags, [E], {}, { templates: [template('X', code)] })).toEqual([fired]);
  });

  it('waits for Custom HTML that reports by itself', async () => {
    const code =
      'setTimeout(function () { google_tag_manager[{{Container ID}}].onHtmlSuccess({{HTML ID}}) }, 50)';
    const tags = [tag('Main', 'e', { setupTag: { tagName: 'Setup' } }), html('Setup', [], code)];
    expect(await afterLoad(tags, [E, { wait: 49 }, { wait: 1 }])).toEqual([
      ['Setup'],
      [],
      ['Main'],
    ]);
  });

  it('treats a paused setup tag as failed', async () => {
    const paused = (tags) =>
      tags.map((one) => (one.name === 'Setup' ? { ...one, paused: true } : one));
    expect(await afterLoad(paused(sequence(stopSetup)))).toEqual([[]]);
    expect(await afterLoad(paused(sequence()))).toEqual([['Main', 'Teardown']]);
  });

  it('shows the main tag what its setup tag sets and pushes', async () => {
    const code =
      'dataLayer.push({ a: 1 }); google_tag_manager[{{Container ID}}].dataLayer.set("b", 2)';
    const definition = {
      variables: [dataLayer('a'), dataLayer('b')],
      triggers: [on('e')],
      tags: [
        tag('Main', 'e', {
          setupTag: { tagName: 'Setup' },
          parameter: { a: '{{a v2}}', b: '{{b v2}}' },
        }),
        html('Setup', [], code),
      ],
    };
    expect((await visit(definition, [LOAD, E]))[1].sent[1]).toEqual({ a: 1, b: 2 });
  });

  it('counts a refusal as a failure, after the setup tag has run', async () => {
    const [denied, needs] = [{ consent: { ad_storage: 'denied' } }, { consent: ['ad_storage'] }];
    expect((await afterLoad(sequence({}, {}, needs), [denied, E]))[1]).toEqual([
      'Setup',
      'Teardown',
    ]);
    expect((await afterLoad(sequence({}, stopTeardown, needs), [denied, E]))[1]).toEqual(['Setup']);
  });
});

describe('consent', () => {
  const consent = (ad_storage) => ({ consent: { ad_storage } });
  const needs = { consent: ['ad_storage', 'analytics_storage'] };
  const byDefault = (settings) => ({ gtag: ['consent', 'default', settings] });

  it('needs every type, grants one that was never set, and replays nothing', async () => {
    const waiting = byDefault({ ad_storage: 'denied', wait_for_update: 500 });
    const steps = [E, waiting, E, consent('granted'), { wait: 1000 }, E];
    expect(await afterLoad([tag('T', 'e', needs)], steps)).toEqual([['T'], [], [], [], [], ['T']]);
  });

  it('never fires a once-per-page tag that was refused', async () => {
    const tags = [tag('T', 'e', { ...needs, tagFiringOption: 'oncePerLoad' })];
    expect((await afterLoad(tags, [consent('denied'), E, consent('granted'), E])).flat()).toEqual(
      [],
    );
  });

  it("keeps the visitor's choice on the next page", async () => {
    expect((await afterLoad([tag('T', 'e', needs)], [consent('denied'), LOAD, E])).flat()).toEqual(
      [],
    );
  });

  it('needs a region for a regional default', async () => {
    const tags = [tag('T', 'All Pages', needs)];
    const steps = [
      byDefault({ ad_storage: 'denied', region: ['US'] }),
      byDefault({ ad_storage: 'granted', region: ['US-TX'] }),
      LOAD,
    ];
    expect((await visit({ tags }, steps))[2].unknown).toEqual(['T']);
    const firedIn = async (region) => (await firings({ tags }, steps, { region }))[2];
    expect([await firedIn('US-CA'), await firedIn('US-TX'), await firedIn('DE')]).toEqual([
      [],
      ['T'],
      ['T'],
    ]);
  });

  it("follows a template's default, which a choice overrules", async () => {
    const code =
      "require('setDefaultConsentState')({ ad_storage: 'denied' }); data.gtmOnSuccess();";
    const cmp = {
      name: 'CMP',
      template: 'X',
      firingTriggers: ['Consent Initialization - All Pages'],
    };
    const definition = {
      templates: [template('X', code)],
      tags: [cmp, tag('T', 'All Pages', needs)],
    };
    expect(await firings(definition, [LOAD])).toEqual([['CMP']]);
    expect((await firings(definition, [consent('granted'), LOAD]))[1]).toEqual(['CMP', 'T']);
  });

  it('is unknown after a consent tool whose template we lack, until the visitor chooses', async () => {
    const definition = {
      templates: [{ name: 'X', gallery: { owner: 'o', repository: 'r', version: 'abc' } }],
      tags: [
        { name: 'CMP', template: 'X', firingTriggers: ['Consent Initialization - All Pages'] },
        tag('T', 'All Pages', { consent: ['ad_storage'] }),
      ],
    };
    const steps = await visit(definition, [LOAD, consent('granted'), LOAD]);
    expect([steps[0].unknown, steps[2].fired]).toEqual([['T'], ['CMP', 'T']]);
  });
});
