import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { project } from '../../support/cli.js';
import { LOAD, tag, visit } from './support.js';

it('runs a script with > in an attribute, and one with an old JavaScript type', async () => {
  const read = (name) => readFileSync(new URL(`script-parsing/${name}`, import.meta.url), 'utf8');
  const { run } = project({ 'c.yaml': read('c.yaml'), 'c.test.yaml': read('c.test.yaml') });
  const { tests } = (await run('test --config c.yaml --format json')).json();
  expect(tests.map(({ passed }) => passed)).toEqual([true, true]);
});

const PUSH = 'dataLayer.push({ event: "ran" })';

async function load(html) {
  const tags = [tag('T', 'All Pages', { type: 'html', parameter: { html } })];
  const [step] = await visit({ tags }, [LOAD]);
  expect(step.errors).toEqual([]);
  return step;
}

it.each([
  [`<script type=" TEXT/JavaScript1.2 ">${PUSH}</script>`, true],
  [`<script type="text/gtmscript">${PUSH}</script>`, true],
  [`<script data-note=" src=a type=b">${PUSH}</script>`, true],
  [`<p title="<!--"><script>\r\n"</scripts>";\r\n${PUSH}</script>`, true],
  [`<script type="text/plain">${PUSH}</script>`, false],
  [`<script src="/a.js">${PUSH}</script>`, false],
  [`<noscript><script>${PUSH}</script></noscript>`, false],
  [`<template><script>${PUSH}</script></template>`, false],
  [`<textarea><script>${PUSH}</script></textarea>`, false],
])('runs what a browser would in %j', async (html, runs) => {
  expect((await load(html)).events.includes('ran')).toBe(runs);
});

it('requests what the markup loads, in order', async () => {
  const { requests } = await load(
    `<p><img alt="a > b" src="/a?x=1&amp;y={{Page Path}}"></p><!-- <img src="/no"> -->
    <noscript><img src="/no"></noscript><script>;</script><iframe src=/b></iframe>`,
  );
  expect(requests.map(({ kind, url }) => `${kind} ${url}`)).toEqual([
    'pixel https://shop.example/a?x=1&y=%2F',
    'iframe https://shop.example/b',
  ]);
});
