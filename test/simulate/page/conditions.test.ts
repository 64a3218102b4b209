import { expect, it } from 'vitest';
import { dataLayer, firings, LOAD, on, open, script, tag, visit } from './support.js';

const PAGE = 'https://shop.example/a';
const CASES = [
  ['a', { equals: 'a' }, true],
  ['A', { equals: 'a' }, false],
  ['A', { equals: 'a', ignoreCase: true }, false],
  [1, { equals: '1' }, true],
  [[1, 2], { equals: '1,2' }, true],
  [undefined, { equals: 'undefined' }, true],
  [null, { equals: 'null' }, true],
  [undefined, { contains: 'def' }, true],
  ['abc', { contains: '' }, true],
  ['abc', { contains: 'x' }, false],
  ['abc', { startsWith: '' }, true],
  ['abc', { startsWith: 'b' }, false],
  ['abc', { endsWith: 'bc' }, true],
  ['abc', { matchRegex: 'b' }, true],
  ['abc', { matchRegex: 'B' }, false],
  ['abc', { matchRegex: 'B', ignoreCase: true }, true],
  ['abc', { matchRegex: '(?<=a)b' }, true],
  ['(', { matchRegex: '(' }, false],
  [undefined, { matchRegex: '.+' }, true],
  ['9', { less: '10' }, true],
  ['x', { less: '10' }, false],
  [null, { less: '1' }, true],
  ['', { greaterOrEquals: '0' }, true],
  [undefined, { greaterOrEquals: '0' }, false],
  [undefined, { less: '0', negate: true }, true],
  [2, { greater: '2' }, false],
  [2, { lessOrEquals: '2' }, true],
  ['a', { equals: 'a', negate: true }, false],
  ['div', { cssSelector: 'div' }, false],
  ['http://www.shop.example/A/?q=1#top', { urlMatches: PAGE }, true],
  ['https://shop.example:8443/a', { urlMatches: PAGE }, false],
  ['https://shop.example/a/b', { urlMatches: PAGE }, false],
];

it.each(CASES)('%j against %j is %s', async (x, condition, holds) => {
  const triggers = [on('e', { filter: [{ variable: 'x v1', ...condition }] })];
  const definition = { variables: [dataLayer('x', 1)], triggers, tags: [tag('T', 'e')] };
  const [, fired] = await firings(definition, [LOAD, { push: { event: 'e', x } }]);
  expect(fired).toEqual(holds ? ['T'] : []);
});

it('evaluates a condition once an event', async () => {
  const filter = [{ variable: 'count', equals: '1' }];
  const definition = {
    variables: [script('count', 'return window.n = (window.n || 0) + 1')],
    triggers: ['a', 'b'].map((name) => ({ name, type: 'pageview', filter })),
    tags: [tag('A', 'a'), tag('B', 'b')],
  };
  expect(await firings(definition, [LOAD])).toEqual([['A', 'B']]);
});

it('lets a condition that throws fail a firing trigger and make a blocking one block', async () => {
  const filter = [{ variable: 'bare', equals: 'x', negate: true }];
  const definition = {
    variables: [script('bare', 'return { toString: 1 }')],
    triggers: [{ name: 'broken', type: 'pageview', filter }],
    tags: [
      tag('A', 'broken'),
      tag('B', 'All Pages', { blockingTriggers: ['broken'] }),
      tag('C', 'All Pages'),
    ],
  };
  expect(await firings(definition, [LOAD])).toEqual([['C']]);
});

it('is unknown only when no other condition settles it', async () => {
  const dom = { variable: 'dom', equals: 'x' };
  const definition = {
    variables: [{ name: 'dom', type: 'domElement', parameter: { elementId: 'a' } }],
    triggers: [
      { name: 'open', type: 'pageview', filter: [dom] },
      { name: 'shut', type: 'pageview', filter: [dom, { variable: 'Page Path', equals: '/no' }] },
    ],
    tags: [
      tag('Open', 'open'),
      tag('Shut', 'shut'),
      tag('Either', ['open', 'All Pages']),
      tag('Perhaps blocked', 'All Pages', { blockingTriggers: ['open'] }),
    ],
  };
  const [step] = await visit(definition, [LOAD]);
  expect([step.fired, step.unknown]).toEqual([['Either'], ['Open', 'Perhaps blocked']]);
});

it('stops a regular expression that would hang, and goes on with the next visit', async () => {
  const triggers = [on('e', { filter: [{ variable: 'x v1', matchRegex: '^(a+)+$' }] })];
  const replay = await open({ variables: [dataLayer('x', 1)], triggers, tags: [tag('T', 'e')] });
  const run = (x) => replay({ steps: [{ action: LOAD }, { action: { push: { event: 'e', x } } }] });
  expect((await run(`${'a'.repeat(60)}!`)).stopped).toMatch(
    /was stopped.*matches RegEx "\^\(a\+\)/,
  );
  expect((await run('aa')).steps[1].runs).toMatchObject([{ outcome: 'fired' }]);
});
