import { describe, expect, test } from 'vitest';
import type { Switches } from '../../src/emulator/index.js';
import { refusal, scratch } from './client.js';
import {
  added,
  condition,
  constant,
  customEvent,
  ga4Event,
  html,
  keysOf,
  namesOf,
  parameters,
  typed,
  updated,
} from './entities.js';

type Work = Awaited<ReturnType<typeof scratch>>;

const trigger = added({ trigger: { ...customEvent('Event'), triggerId: 'new_1' } });
const tag = added({ tag: { ...html('Tag'), tagId: 'new_2', firingTriggerId: ['new_1'] } });

test.each<[Partial<Switches>, number, (work: Work) => Promise<unknown>]>([
  [{ noBulkUpdate: true }, 501, (work) => work.bulk(trigger)],
  [{ newIdsInTriggers: 'refused' }, 400, (work) => work.bulk(trigger, tag)],
  [{ bulkLimit: 1 }, 400, (work) => work.bulk(trigger, tag)],
  [
    { bulkRefusesKinds: ['builtInVariable'] },
    400,
    (work) => work.bulk(added({ builtInVariable: { type: 'pageUrl' } })),
  ],
  [{ refuseUnknownTypes: true }, 400, (work) => work.tag(typed('Tag', 'unheard_of'))],
  [
    { refuseTypeChange: true },
    400,
    async (work) => work.update({ ...(await work.tag(html('Tag'))), type: 'gclidw' }),
  ],
  [
    { refuseAwPrefix: true },
    400,
    (work) => work.tag(typed('Ads', 'awct', { conversionId: 'AW-1', conversionLabel: 'a' })),
  ],
  [{ refuseUpperSnake: true }, 400, (work) => work.trigger({ name: 'DOM', type: 'DOM_READY' })],
  [
    { refuseUnknownSetupTag: true },
    400,
    (work) => work.tag({ ...html('Tag'), setupTag: [{ tagName: 'Later' }] }),
  ],
  [{ refuseBuiltInTwice: true }, 400, (work) => work.enable('event', 'event')],
  [
    { refuseBuiltInInUse: true },
    400,
    async (work) => {
      await work.enable('event');
      await work.tag(html('Tag', '{{Event}}'));
      const path = `${work.path}/built_in_variables`;
      await work.workspaces.built_in_variables.delete({ path, type: ['event'] });
    },
  ],
  [
    { caseInsensitiveNames: true },
    400,
    (work) => work.tag(html('Tag')).then(() => work.tag(html('TAG'))),
  ],
])('%j refuses with %i what is otherwise accepted', async (switches, code, act) => {
  await act(await scratch());
  expect((await refusal(act(await scratch(switches)))).code).toBe(code);
});

test.each<[Partial<Switches>, (work: Work) => Promise<unknown>]>([
  [{ bulkChecks: 'finalState' }, (work) => work.bulk(tag, trigger)],
  [
    { bulkFingerprints: false },
    async (work) =>
      work.bulk(updated({ tag: { ...(await work.tag(html('Tag'))), fingerprint: '1' } })),
  ],
])('%j accepts what is otherwise refused', async (switches, act) => {
  expect((await refusal(act(await scratch()))).code).toBe(400);
  await act(await scratch(switches));
});

const emptyDefault = async (work: Work) =>
  (await work.variable(typed('V', 'v', { name: 'a', defaultValue: '' }))).parameter!.slice(0, -1);
const valueless = { type: 'template', key: 'defaultValue' };

test.each<[Partial<Switches>, (work: Work) => Promise<unknown>, unknown, unknown]>([
  [
    { newIdsInTriggers: 'dropped' },
    async (work) => (await work.bulk(trigger, tag))[0].tag!.firingTriggerId?.length,
    1,
    undefined,
  ],
  [
    { dropKeys: ['b'] },
    async (work) => keysOf(await work.tag(typed('Tag', 'gclidw', { b: '1', a: '2' }))),
    ['a', 'b'],
    ['a'],
  ],
  [
    { addDefaults: true },
    async (work) => {
      const stored = await work.tag(html('Tag'));
      return [stored.tagFiringOption, stored.consentSettings, keysOf(stored)];
    },
    [undefined, undefined, ['html']],
    ['oncePerEvent', { consentStatus: 'notSet' }, ['html', 'supportDocumentWrite']],
  ],
  [{ emptyValues: 'kept' }, emptyDefault, [valueless], [{ ...valueless, value: '' }]],
  [{ emptyValues: 'dropped' }, emptyDefault, [valueless], []],
  [
    { dropAutoEventFilter: true },
    async (work) => {
      const waitForTags = { type: 'boolean', value: 'true' };
      const autoEventFilter = [condition('{{Page URL}}', 'a')];
      const body = { name: 'Link', type: 'linkClick', waitForTags, autoEventFilter };
      return (await work.trigger(body)).autoEventFilter?.length;
    },
    1,
    undefined,
  ],
  [
    { convertLegacy: true },
    async (work) => {
      const config = await work.tag(typed('Config', 'gaawc', { measurementId: 'G-1' }));
      const list = [{ type: 'map', map: parameters({ name: 'a', value: 'b' }) }];
      const { parameter, ...event } = ga4Event('Event');
      const table = { type: 'list', key: 'eventParameters', list };
      const stored = await work.tag({ ...event, parameter: [...parameter, table] });
      const { key, list: rows } = stored.parameter!.find(({ type }) => type === 'list')!;
      return [config.type, key, rows![0].map![0].key];
    },
    ['gaawc', 'eventParameters', 'name'],
    ['googtag', 'eventSettingsTable', 'parameter'],
  ],
  [
    { renameRewritesReferences: true },
    async (work) => {
      const variable = await work.variable(constant('Old'));
      await work.tag(html('Tag', '{{Old}}'));
      await work.bulk(updated({ variable: { ...variable, name: 'New' } }));
      return (await work.tags())[0].parameter![0].value;
    },
    '{{Old}}',
    '{{New}}',
  ],
  [
    { defaultBuiltIns: true },
    async (work) => (await work.preview()).containerVersion!.builtInVariable?.length,
    undefined,
    5,
  ],
])('%j changes what is stored', async (switches, observe, usually, switched) => {
  expect(await observe(await scratch())).toEqual(usually);
  expect(await observe(await scratch(switches))).toEqual(switched);
});

test('a bulk reply includes a change that was not requested', async () => {
  const work = await scratch();
  await work.tag(html('Earlier'));
  expect(await work.bulk(trigger)).toMatchObject([{ tag: { name: 'Earlier' } }, { trigger: {} }]);
});

describe('destination tags', () => {
  const types = async (work: Work) => (await work.tags()).map(({ type }) => type);
  const inBulk = (work: Work) =>
    work.bulk(added({ tag: { ...ga4Event('Event'), tagId: 'new_1' } }));
  async function deleteDestination(work: Work) {
    const { path } = (await work.tags()).find(({ type }) => type === 'dest_ga')!;
    await work.workspaces.tags.delete({ path: path! });
  }

  test('follow a bulk write, unreported', async () => {
    const work = await scratch();
    expect(await inBulk(work)).toHaveLength(1);
    expect(await types(work)).toEqual(['gaawe', 'dest_ga']);
  });

  test.each<Partial<Switches>>([{ serverAdded: 'off' }, { serverAddedInBulk: false }])(
    'do not under %j',
    async (switches) => {
      const work = await scratch(switches);
      await inBulk(work);
      expect(await types(work)).toEqual(['gaawe']);
    },
  );

  test('appear only in the version when late', async () => {
    const work = await scratch({ serverAdded: 'late' });
    await inBulk(work);
    expect((await work.status()).workspaceChange).toHaveLength(1);
    const version = (await work.version()).containerVersion!;
    expect(namesOf(version.tag)).toEqual(['Event', 'Google Analytics G-TEST000001']);
    expect(version.gtagConfig).toHaveLength(2);
  });

  test.each(['onWrite', 'late'] as const)(
    'beside a Google tag pass the preview and break the version until deleted: %s',
    async (serverAdded) => {
      const work = await scratch({ serverAdded });
      await work.variable(constant('Id', 'G-TEST000001'));
      await work.tag(typed('Google tag', 'googtag', { tagId: '{{Id}}' }));
      expect(await work.preview()).not.toHaveProperty('compilerError');
      expect(await work.version()).toEqual({ compilerError: true });
      await deleteDestination(work);
      expect(namesOf((await work.version()).containerVersion!.tag)).toEqual(['Google tag']);
    },
  );

  const destination = (destinationId) => typed('GA', 'dest_ga', { destinationId });
  const errorsOf = async (work) => (await work.version()).compilerErrors?.map((e) => e.errorType);

  test.each([
    ['{{Id}}', undefined],
    ['{{Varies}}', ['unresolvableDestinationTag']],
    ['AW-1', ['invalidDestinationTag']],
    ['G-{{Other}}', ['conflictingDestinationRouting']],
  ])('with the id %s give the compiler errors %j', async (id, errors) => {
    const work = await scratch({ compilerErrorDetails: true });
    await work.tag(typed('Google tag', 'googtag', { tagId: 'G-OTHER' }));
    await deleteDestination(work);
    await work.variable(constant('Id', 'G-TEST000001'));
    await work.variable(constant('Other', 'OTHER'));
    await work.variable(typed('Varies', 'v', { name: 'id' }));
    await work.tag(destination(id));
    expect(await errorsOf(work)).toEqual(errors);
  });

  test.each([
    [{}, 2, undefined],
    [{ configsWithDestination: false }, undefined, ['missingRequiredActivity']],
    [{ configsWithDestination: false, destinationNeedsConfigs: false }, undefined, undefined],
  ])('that are declared, under %j, bring %s configs', async (switches, count, errors) => {
    const work = await scratch({ compilerErrorDetails: true, ...switches });
    await work.tag(destination('G-TEST000001'));
    expect((await work.preview()).containerVersion!.gtagConfig?.length).toBe(count);
    expect(await errorsOf(work)).toEqual(errors);
  });

  test.each([false, true])('return on the next edit: %s', async (serverAddedOnUpdate) => {
    const work = await scratch({ serverAddedOnUpdate });
    const event = await work.tag(ga4Event('Event'));
    await deleteDestination(work);
    await work.update({ ...event, notes: 'Edited' });
    expect((await types(work)).includes('dest_ga')).toBe(serverAddedOnUpdate);
  });

  test.each([false, true])('follow an Ads tag: %s', async (serverAddedForAds) => {
    const work = await scratch({ serverAddedForAds });
    await work.tag(typed('Ads', 'awct', { conversionId: '1', conversionLabel: 'a' }));
    expect((await types(work)).includes('dest_aw')).toBe(serverAddedForAds);
  });
});
