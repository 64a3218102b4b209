import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSnapshot, usageContextOf } from '../../src/gtm/wire/read.js';
import { typeInfo } from '../../src/model/catalogue.js';
import { isMisplaced } from '../../src/model/types/containers.js';
import { settingProblems } from '../../src/model/types/setting-problems.js';
import { gtmctl, ROOT } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';
import { dataLayer, findings, ga4, tag, validate } from './support.js';

const OURS = /^(unknown-(type|parameter)|(missing|ignored)-setting|invalid-value)$/;

/** The loader's errors and these rules' warnings, each with its hint. */
const brief = (problems) =>
  problems
    .filter(({ rule }) => !rule || OURS.test(rule))
    .map(({ rule, severity, message, hint }) => `${rule ?? severity}: ${message} ${hint}`);
const check = async (definition, files) => brief((await validate(definition, files)).problems);
const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

it.each([
  ['type-typo/c.yaml', 0, []],
  [
    'ga4-params/c.yaml',
    0,
    [
      /^invalid-value: .*"UA-12345-1".* a GA4 id/,
      /^unknown-parameter: .*"parameters".*Did you mean "eventSettingsTable"/,
      /^unknown-parameter: .*eventSettingsTable: \{ value:/,
      /^unknown-parameter: .*eventSettingsTable: \{ currency:/,
      /^unknown-parameter: .*Did you mean "sendEcommerceData"/,
    ],
  ],
  [
    'empty-triggers/c.yaml',
    0,
    [
      /^unknown-parameter: .*Did you mean "verticalThresholdsPercent"/,
      /^missing-setting: .*"Scroll" never fires.*verticalThresholdOn: true/,
      /^missing-setting: .*"Timer" lacks "interval"/,
      /^missing-setting: .*"Seen" never fires.*elementSelector/,
    ],
  ],
  [
    'data-layer-defaults/c.yaml',
    0,
    [
      /"Total".*`dataLayerVersion: 2`/,
      /"Plan".*`setDefaultValue: true`/,
      /"Source".*`component: QUERY`/,
    ],
  ],
  [
    'required-parameters/c.yaml',
    1,
    [
      /^unknown-parameter: .*Did you mean "elementSelector"/,
      /^missing-setting: The variable "Price"/,
      ...`conversionId advertiserId groupTag activityTag ordinalType advertiserId groupTag
        activityTag revenue orderId`
        .split(/\s+/)
        .map((key) => `^error: .*required parameter "${key}"`),
    ],
  ],
  [
    'required-parameters/column.yaml',
    1,
    [/^error: .*column "fieldName"/, /^error: .*column "value"/],
  ],
  ['template-not-checked/empty.yaml', 1, [/^error: .*required parameter "id"/]],
  ['template-not-checked/regex.yaml', 1, [/^error: .*invalid id "YOUR_ID"/]],
  [
    'required-parameters/context.yaml',
    1,
    [/^error: .*customJavaScript.*server/, /^error: .*html.*server/],
  ],
])('the case %s', async (file, code, expected) => {
  const cwd = join(ROOT, 'test/rules/cases');
  const result = await gtmctl(`validate --config ${file} --format json`, { cwd });
  expect([result.code, brief(result.json().problems)]).toEqual([code, matching(expected)]);
});

describe('type names', () => {
  it("takes the UI's names, however they are cased, and sends GTM's codes", async () => {
    const gtm = await gtmProject({
      'containers/a.yaml': {
        container: ID,
        variables: [{ ...dataLayer('A'), type: 'Data Layer Variable' }],
        triggers: ['Just Links', 'JAVA_SCRIPT_ERROR', 'DOM_READY'].map((type) => ({
          name: type,
          type,
        })),
        tags: [
          tag('B', { type: 'customImage' }),
          tag('C', { type: 'Conversion Linker', parameter: {} }),
        ],
        gtagConfigs: [{ type: 'automaticEvents', parameter: { enableScroll: false } }],
      },
    });
    await gtm.deploy();
    const { variable, trigger, tag: tags, gtagConfig } = await gtm.live();
    expect(
      [variable, trigger, tags, gtagConfig]
        .flat()
        .map(({ type }) => type)
        .sort(),
    ).toEqual(['domReady', 'gclidw', 'img', 'jsError', 'linkClick', 'ogt_auto_events', 'v']);
  });

  it.each([
    ['customHtlm', [/^error: .*Did you mean "html"/]],
    ['Custom Imag', [/^error: .*Did you mean "image"/]],
    ['ga4Evnet', [/^error: .*Did you mean "ga4Event"/]],
    ['facebookPixel', [/^unknown-type: .*gallery add/]],
    ['facebook', [/^unknown-type: .*gallery add/]],
    ['tiktok_pixel', [/^unknown-type: .*gallery add/]],
    ['floodlight', [/^unknown-type: .*floodlightCounter, floodlightSales/]],
    ['xpsh', []],
    ['cvt_5RM3Q', []],
    ['serverGa4', [/^error: .*a web container does not take/]],
  ])('judges the tag type %s', async (type, expected) => {
    const definition = { usageContext: 'web', tags: [tag('T', { type, parameter: {} })] };
    expect(await check(definition)).toEqual(matching(expected));
  });

  it.each([
    ['dlv', 'dataLayer'],
    ['cjs', 'customJavaScript'],
  ])('takes the variable type %s for an abbreviation', async (type, name) => {
    expect(await check({ variables: [{ name: 'V', type }] })).toEqual(
      matching([new RegExp(`^unknown-type: .*are: ${name}\\.`)]),
    );
  });

  it("names the server's own type of the same title", async () => {
    const tags = [tag('T', { type: 'Conversion Linker', parameter: {} })];
    expect(await check({ usageContext: 'server', tags })).toEqual(
      matching([/^error: .*type: serverConversionLinker/]),
    );
  });

  it('only warns of a server variable where the container may be a server', async () => {
    const variables = [{ name: 'V', type: 'eventData', parameter: { keyPath: 'a' } }];
    expect(await check({ variables })).toEqual(matching([/^unknown-type: .*usageContext: server/]));
    expect(await check({ variables, tags: [ga4({})] })).toEqual(matching([/^error: .*eventData/]));
  });
});

describe("GTM's own types", () => {
  const trigger = (type, more) => ({ triggers: [{ name: 'T', type, ...more }] });
  const variable = (type, parameter) => ({ variables: [{ name: 'V', type, parameter }] });
  const scroll = (more) =>
    trigger('scrollDepth', {
      parameter: { verticalThresholdOn: true, verticalThresholdUnits: 'PERCENT', ...more },
    });

  it.each([
    [{ tags: [ga4({ sendEcomerceData: true })] }, [/Did you mean "sendEcommerceData"/]],
    [{ tags: [ga4({ someNewSetting: true })] }, [/^unknown-parameter: .*"someNewSetting"/]],
    [{ tags: [ga4({ constructor: 1 })] }, [/^unknown-parameter: .*"constructor"/]],
    [{ tags: [ga4({ paused: true })] }, [/Write `paused` beside `type`/]],
    [
      { tags: [ga4({ eventSettingsTable: [{ parameter: 'a', value: 'b' }] })] },
      [/^error: .*column "value"/],
    ],
    [
      { tags: [ga4({ getEcommerceDataFrom: 'datalayer', sendEcommerceData: true })] },
      [/^invalid-value: .*Did you mean "dataLayer"/],
    ],
    [
      { tags: [ga4({ getEcommerceDataFrom: 'customObject', sendEcommerceData: true })] },
      [/^missing-setting: .*"ecommerceMacroData"/],
    ],
    [
      { tags: [ga4({ userDataVariable: '{{Event}}' })] },
      [/^ignored-setting: .*enhancedUserId: true/],
    ],
    [{ tags: [ga4({ userDataVariable: '{{Event}}', enhancedUserId: '{{Debug Mode}}' })] }, []],
    [{ tags: [tag('T', { type: 'hotjar', parameter: { hotjar_site_id: 1, other: 1 } })] }, []],
    [{ tags: [tag('T', { type: 'vendor_tag', parameter: { anything: 1 } })] }, []],
    [
      {
        tags: [
          tag('T', {
            type: 'adsRemarketing',
            parameter: {},
            ignoreChanges: ['parameter.conversionId'],
          }),
        ],
      },
      [],
    ],
    [{ tags: [tag('T', { type: 'adsRemarketing', parameter: { conversionId: 'AW-123' } })] }, []],
    [scroll({}), [/^missing-setting: .*"verticalThresholdsPercent"/]],
    [scroll({ verticalThresholdsPercent: '50%' }), [/^invalid-value: .*numbers with commas/]],
    [scroll({ verticalThresholdsPercent: '50, 900' }), [/^invalid-value: .*at most 100/]],
    [scroll({ verticalThresholdsPercent: [50, 90] }), [/^invalid-value: .*takes one value/]],
    [scroll({ verticalThresholdsPercent: '10, 50' }), []],
    [
      trigger('timer', { parameter: { interval: 500 } }),
      [/lacks "interval", which it needs. Set interval/, /Write `interval` beside `type`/],
    ],
    [trigger('timer', { interval: 0 }), [/^invalid-value: .*above 0/]],
    [trigger('click', { interval: 5 }), [/^ignored-setting: .*a click trigger does not have/]],
    [
      trigger('customEvent', { event: 'a', parameter: { eventName: 'a' } }),
      [/Write `event` beside/],
    ],
    [trigger('youTubeVideo'), [/^missing-setting: .*captureStart/]],
    [trigger('triggerGroup'), [/^missing-setting: .*never fires/]],
    [
      trigger('elementVisibility', { parameter: { elementSelector: '.a' } }),
      [/`selectorType: CSS`/],
    ],
    [variable('dataLayer', { name: 'a.b', dataLayerVersion: 1 }), []],
    [variable('dataLayer', { name: 'gtm.element' }), []],
    [
      variable('dataLayer', { name: 'a[0].b', dataLayerVersion: 2 }),
      [/^invalid-value: .*items\.0/],
    ],
    [variable('dataLayer', { name: 'form[email]' }), []],
    [variable('dataLayer', { name: 'dataLayer.a', dataLayerVersion: 2 }), [/in front/]],
    [variable('domElement', { elementId: '#total' }), [/^invalid-value: .*without #/]],
    [{ tags: [ga4({ userProperty: { plan: 'pro' } })] }, [/Did you mean "userProperties"/]],
    [
      variable('lookupTable', { input: '{{Event}}', map: { a: 1 }, defaultValue: 2 }),
      [/`setDefaultValue: true`/],
    ],
    [variable('autoEvent', { varType: 'ATTRIBUTE' }), [/^missing-setting: .*"attribute"/]],
  ])('judges %j', async (definition, expected) => {
    expect((await check(definition)).sort()).toEqual(matching(expected));
  });

  it('reports an id of the wrong form once, at the constant that holds it', async () => {
    const measurementIdOverride = '{{Id}}';
    const definition = {
      variables: [{ name: 'Id', type: 'constant', parameter: { value: 'UA-1-1' } }],
      tags: ['A', 'B'].map((name) => ga4({ measurementIdOverride }, { name })),
    };
    expect(await findings('invalid-value', definition)).toEqual([
      'The variable "Id" gives the tag "A" the invalid measurementIdOverride "UA-1-1".',
    ]);
  });

  it('sends a key as it was written unless its type is fixed, and a map as rows', async () => {
    const parameter = { advertiserId: 1, groupTag: 'a', activityTag: 'b', ordinalType: 'STANDARD' };
    const gtm = await gtmProject({
      'containers/a.yaml': {
        container: ID,
        tags: [
          tag('T', {
            type: 'flc',
            parameter: { ...parameter, useImageTag: 'true', customVariable: { u1: 'x' } },
          }),
        ],
      },
    });
    await gtm.deploy();
    const cells = [
      { type: 'template', key: 'key', value: 'u1' },
      { type: 'template', key: 'value', value: 'x' },
    ];
    expect((await gtm.live()).tag[0].parameter).toEqual(
      expect.arrayContaining([
        { type: 'template', key: 'useImageTag', value: 'true' },
        { type: 'list', key: 'customVariable', list: [{ type: 'map', map: cells }] },
      ]),
    );
  });
});

describe('custom templates', () => {
  const NON_EMPTY = { type: 'NON_EMPTY' };
  const is = (paramName, paramValue, type = 'EQUALS') => ({ paramName, paramValue, type });
  const text = (name, valueValidators, more) => ({ type: 'TEXT', name, valueValidators, ...more });
  const validated = (type, ...args) => [text('a', [{ type, args }])];
  const mode = {
    type: 'SELECT',
    name: 'mode',
    selectItems: ['x', 'y', 'z'].map((value) => ({ value })),
  };
  const grouped = [
    mode,
    {
      type: 'GROUP',
      name: 'g',
      enablingConditions: [is('mode', 'y'), is('mode', 'z')],
      subParams: [text('a', [NON_EMPTY])],
    },
  ];
  const radio = [
    {
      type: 'RADIO',
      name: 'r',
      radioItems: [{ value: 'x' }, { value: 'y', subParams: [text('a', [NON_EMPTY])] }],
    },
  ];
  const table = [
    {
      type: 'SIMPLE_TABLE',
      name: 't',
      valueValidators: [{ type: 'TABLE_ROW_COUNT', args: [1, 2] }],
      simpleTableColumns: [text('a', [NON_EMPTY, { type: 'NUMBER' }]), text('b')],
    },
  ];
  const cycle = [
    text('a', [], { enablingConditions: [is('b', '', 'NOT_EQUALS')] }),
    text('b', [], { enablingConditions: [is('a', '', 'NOT_EQUALS')] }),
  ];

  it.each([
    [
      [
        {
          type: 'SIMPLE_TABLE',
          name: 't',
          simpleTableColumns: [text('a', [], { isUnique: true })],
        },
      ],
      { t: [{ a: 'x' }, { a: 'y' }, { a: 'x' }] },
      [/^invalid-value: .*row 3 of t, where each must be unique/],
    ],
    [validated('NON_EMPTY'), {}, [/^error: .*required parameter "a"/]],
    [[text('a', [NON_EMPTY], { defaultValue: 'x' })], {}, [/^missing-setting: /]],
    [[text('a', [NON_EMPTY], { defaultValue: 'x' })], { a: '' }, [/^error: /]],
    [[{ ...mode, valueValidators: [NON_EMPTY] }], {}, [/^error: .*"mode"/]],
    [validated('REGEX', '\\d+'), { a: 'x1' }, [/^error: .*invalid a "x1".*matches/]],
    [validated('REGEX', '\\d+'), { a: '{{Event}}' }, []],
    [validated('REGEX', '\\d+'), { a: '${env:KEY}' }, []],
    [validated('REGEX', '\\p{L}+'), { a: 'é' }, []],
    [validated('REGEX', '(a+)+'), { a: 'b' }, [/^error: /]],
    [validated('REGEX', '(a+)+'), { a: `${'a'.repeat(60)}b` }, []],
    [validated('POSITIVE_NUMBER'), { a: 0 }, [/^error: .*above 0/]],
    [validated('PERCENTAGE'), { a: 100 }, []],
    [validated('STRING_LENGTH', 2, 3), { a: 'abcd' }, [/^error: .*2 to 3 characters/]],
    [
      [mode, text('a', [{ ...NON_EMPTY, enablingConditions: [is('mode', 'y')] }])],
      { mode: 'x' },
      [],
    ],
    [[mode], { mode: 'other' }, [/^invalid-value: .*The choices are: x, y, z/]],
    [[{ type: 'CHECKBOX', name: 'c' }], { c: 'yes' }, [/^invalid-value: .*true or false/]],
    [grouped, { mode: 'x' }, []],
    [grouped, { mode: 'z' }, [/^error: .*required when mode is y or z/]],
    [grouped, { mode: '{{Event}}' }, []],
    [grouped, { a: 1 }, [/^ignored-setting: .*unless mode is y or z/]],
    [grouped, { g: { a: 1 } }, [/^invalid-value: .*"g".*group/]],
    [radio, { r: 'y' }, [/^error: .*"a"/]],
    [radio, { r: 'x', a: 1 }, [/^ignored-setting: .*`r: y`/]],
    [
      table,
      { t: [{ b: 1 }, { a: 'x' }] },
      [/^error: .*"a" in row 1 of t/, /^error: .*"x" in row 2 of t/],
    ],
    [table, { t: [{ a: 1 }, { a: 2 }, { a: 3 }] }, [/^error: .*1 to 2 rows/]],
    [table, { t: { a: 1 } }, [/^invalid-value: .*a list of rows with a, b/]],
    [cycle, { a: 1, b: 2 }, []],
  ])('%j with %j', async (fields, parameter, expected) => {
    const definition = {
      templates: [{ name: 'P', file: 'p.tpl' }],
      tags: [tag('T', { type: undefined, template: 'P', parameter })],
    };
    const file = `___INFO___\n{"type":"TAG","displayName":"P"}\n___TEMPLATE_PARAMETERS___\n${JSON.stringify(fields)}
___SANDBOXED_JS_FOR_WEB_TEMPLATE___\ndata.gtmOnSuccess();\n`;
    expect(await check(definition, { 'containers/p.tpl': file })).toEqual(matching(expected));
  });
});

const corpus = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');

it.skipIf(!corpus)('knows every type and key of real containers, and refuses none', () => {
  const found = new Set();
  for (const file of readdirSync(corpus).filter((name) => name.endsWith('.json'))) {
    const data = JSON.parse(readFileSync(join(corpus, file), 'utf8').replace(/^\uFEFF/, ''));
    const version = data.containerVersion ?? data;
    const usageContext = usageContextOf(version.container);
    const { entities } = readSnapshot(version, { usageContext });
    for (const entity of entities.values()) {
      const isKnown = !entity.type || entity.kind === 'builtInVariable' || typeInfo(entity);
      if (!isKnown || isMisplaced(entity, usageContext)) found.add(`type ${entity.type}`);
      for (const { fault, path } of settingProblems(entity, entities))
        found.add(`${fault} ${path[1]}`);
    }
  }
  // That template has since dropped the field.
  expect([...found]).toEqual(['unknown load_data_tag_script_url']);
});

it.each([
  [{ tags: [tag('T', { type: 'htlm' })] }, /^error: .*Did you mean "html"/],
  [{ tags: [tag('T', { type: 'imag' })] }, /^error: .*Did you mean "image"/],
  [
    {
      variables: [{ name: 'V', type: 'dataLayer', parameter: { name: 'a', defaultValue: false } }],
    },
    /^ignored-setting: .*`setDefaultValue: true`/,
  ],
])('%j has one finding', async (definition, pattern) => {
  expect(await check(definition)).toEqual(matching([pattern]));
});
