import { describe, expect, it } from 'vitest';
import { dataLayer, LOAD, script, tag, template, UNKNOWN, valuesOf, visit } from './support.js';

const X = dataLayer('x', 1);
const constant = (name, value, more = {}) => ({
  name,
  type: 'constant',
  parameter: { value },
  ...more,
});
const rows = (...pairs) => pairs.map(([key, value]) => ({ key, value }));
const valueFor = async (variable, x) =>
  (await valuesOf([{ name: 'V', ...variable }, X], [{ x }]))[0];

describe('evaluation', () => {
  it('evaluates each reference afresh', async () => {
    const count = script('n', 'return window.n = (window.n || 0) + 1');
    expect((await valuesOf([constant('twice', '{{n}}-{{n}}'), count]))[0]).toBe('1-2');
  });

  it('gives false for a variable that throws, and undefined for Custom JavaScript and a cycle', async () => {
    const variables = [
      { name: 'A', template: 'X' },
      script('B', 'throw new Error("no")'),
      constant('C', '{{D}}'),
      constant('D', '{{C}}'),
    ];
    const templates = [template('X', 'return data.missing.key;', 'MACRO')];
    expect(await valuesOf(variables, [], LOAD, { templates })).toEqual([
      false,
      undefined,
      undefined,
      undefined,
    ]);
  });

  it.each([
    ['a{{x v1}}b', undefined, 'ab'],
    ['a{{x v1}}b', null, 'ab'],
    ['a{{x v1}}b', 0, 'a0b'],
    ['{{x v1}}', [1], [1]],
  ])('fills %s with %j', async (text, x, expected) => {
    expect(await valueFor(constant('V', text), x)).toEqual(expected);
  });

  it('reads cookies, globals and the referrer', async () => {
    const variables = [
      { name: 'raw', type: 'k', parameter: { name: 'c' } },
      { name: 'decoded', type: 'k', parameter: { name: 'c', decodeCookie: true } },
      { name: 'deep', type: 'j', parameter: { name: 'shop.cart.size' } },
      { name: 'falsy', type: 'j', parameter: { name: 'shop.zero.size' } },
      { name: 'from', type: 'f', parameter: { component: 'HOST' } },
    ];
    const globals = { shop: { cart: { size: 2 }, zero: 0 } };
    const load = {
      ...LOAD.load,
      cookies: { c: 'a%20b' },
      globals,
      referrer: 'https://a.example/x',
    };
    expect(await valuesOf(variables, [], { load })).toEqual(['a%20b', 'a b', 2, 0, 'a.example']);
  });

  it('does not guess what only a browser knows', async () => {
    const variables = [
      { name: 'dom', type: 'd', parameter: { elementId: 'a' } },
      { name: 'random', type: 'r' },
      { name: 'agent', type: 'j', parameter: { name: 'navigator.userAgent' } },
      script('caught', 'try { return document.querySelector("h1") } catch (e) { return "none" }'),
      script('chance', 'return Math.random() < 0.5'),
      script('title', 'return document.title'),
      constant('derived', 'a{{dom}}'),
    ];
    expect(await valuesOf(variables)).toEqual(variables.map(() => UNKNOWN));
    const [step] = await visit({ variables }, [LOAD], { stubs: { variables: { dom: 'b' } } });
    expect(step.variables.derived).toBe('ab');
  });
});

describe('tables', () => {
  const lookup = {
    type: 'lookupTable',
    parameter: {
      input: '{{x v1}}',
      map: rows(
        ['1', 'first'],
        ['undefined', 'none'],
        ['null', 'nil'],
        ['a', 'small'],
        ['1', 'last'],
      ),
      setDefaultValue: true,
      defaultValue: 'other',
    },
  };
  it.each([
    [1, 'last'],
    [undefined, 'none'],
    [null, 'nil'],
    ['A', 'other'],
  ])('looks %j up', async (x, expected) => {
    expect(await valueFor(lookup, x)).toBe(expected);
  });

  it.each([
    ['anchors without grouping', { fullMatch: true }, rows(['a|zz', 'yes']), 'abc', 'yes'],
    ['anchors', { fullMatch: true }, rows(['b', 'yes']), 'abc', undefined],
    [
      'keeps unmatched text',
      { replaceAfterMatch: true },
      rows(['(\\d)', '<$1>']),
      'a1b2',
      'a<1>b<2>',
    ],
    ['takes the first row', { ignoreCase: true }, rows(['A', 'one'], ['a', 'two']), 'a', 'one'],
    ['is false at a bad pattern', {}, rows(['(', 'one'], ['a', 'two']), 'a', false],
    ['stops before a bad pattern', {}, rows(['1', 'one'], ['(', 'two']), 1, 'one'],
  ])('a regex table %s', async (_, options, map, x, expected) => {
    expect(
      await valueFor({ type: 'regexTable', parameter: { input: '{{x v1}}', map, ...options } }, x),
    ).toBe(expected);
  });
});

it.each([
  [{ caseConversionType: 'lowercase' }, 'AB', 'ab'],
  [{ caseConversionType: 'uppercase' }, ['a'], ['a']],
  [{ caseConversionType: 'lowercase', convertUndefinedToValue: 'NONE' }, undefined, 'NONE'],
  [
    { convertNullToValue: { $type: 'boolean', value: true }, convertTrueToValue: 'yes' },
    null,
    'yes',
  ],
  [{ convertToBoolean: true, convertFalseToValue: 'no' }, 'FALSE', 'no'],
  [{ convertToNumber: 'period' }, '1,234.5', 1234.5],
  [{ convertToNumber: 'comma' }, '1.234,5', 1234.5],
  [{ convertToNumber: 'automatic' }, '1.234,5', 1234.5],
  [{ convertToNumber: 'period' }, 'many', 'many'],
])('formats with %j', async (formatValue, x, expected) => {
  expect(await valueFor(constant('V', '{{x v1}}', { formatValue }), x)).toEqual(expected);
});

it('gives the parts of an address', async () => {
  const url = 'https://www.shop.example/a/index.html?q=a+b%21&q=2&bare#top';
  const parts = [
    [{ component: 'URL' }, url.replace('#top', '')],
    [{ component: 'PROTOCOL' }, 'https'],
    [{ component: 'HOST' }, 'www.shop.example'],
    [{ component: 'HOST', stripWww: true }, 'shop.example'],
    [
      { component: 'HOST', stripWww: true, customUrlSource: 'http://www2.a.example:81/' },
      'a.example',
    ],
    [{ component: 'PORT' }, '443'],
    [{ component: 'PORT', customUrlSource: 'http://a.example/' }, '80'],
    [{ component: 'PATH' }, '/a/index.html'],
    [{ component: 'PATH', defaultPages: ['index.html'] }, '/a/'],
    [{ component: 'PATH', customUrlSource: '{{x v1}}' }, '/a/index.html'],
    [{ component: 'EXTENSION' }, 'html'],
    [{ component: 'QUERY' }, 'q=a+b%21&q=2&bare'],
    [{ component: 'QUERY', queryKey: 'q' }, 'a b!'],
    [{ component: 'QUERY', queryKey: 'bare' }, ''],
    [{ component: 'QUERY', queryKey: 'absent' }, undefined],
    [{ component: 'FRAGMENT' }, 'top'],
  ];
  const variables = parts.map(([parameter], index) => ({
    name: `u${index}`,
    type: 'url',
    parameter,
  }));
  const values = await valuesOf([...variables, X], [], { load: { url } });
  expect(values.slice(0, -1)).toEqual(parts.map(([, value]) => value));
});

describe('references in code', () => {
  it.each([
    ['return {{x v1}}', { a: [1] }, { a: [1] }],
    ['return "<{{x v1}}>"', 'a"\n\\\'</script>', '<a"\n\\\'</script>>'],
    ["return '{{x v1}}'", undefined, 'undefined'],
    ["/* it's */ return typeof {{x v1}}", 1, 'number'],
  ])('%s with %j', async (body, x, expected) => {
    expect(await valueFor(script('V', body), x)).toEqual(expected);
  });

  it('resolves one in a branch that never runs', async () => {
    const variables = [
      script('V', 'if (false) {{mark}}; return window.marked'),
      script('mark', 'window.marked = true'),
    ];
    expect((await valuesOf(variables))[0]).toBe(true);
  });

  it('escapes one in markup', async () => {
    const tags = [
      tag('T', 'All Pages', {
        type: 'html',
        parameter: { html: '<img alt="{{x v1}}" src="//a.example/?{{x v1}}">' },
      }),
    ];
    const [, step] = await visit({ variables: [X], tags }, [{ push: { x: 'a&"b' } }, LOAD]);
    expect(step.sent).toEqual([{ html: '<img alt="a&#38;&#34;b" src="//a.example/?a%26%22b">' }]);
    expect(step.requests).toEqual([
      { tag: 'T', kind: 'pixel', url: 'https://a.example/?a%26%22b' },
    ]);
  });
});
