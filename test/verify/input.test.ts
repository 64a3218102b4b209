// What is refused before a browser starts.
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { DEFINITION } from './shop.js';

const FILE = 'containers/shop.journey.yaml';
const journey = (steps, top = 'site: https://shop.example') =>
  `${top}\njourneys:\n  - name: one\n    steps:\n${steps.map((step) => `      - ${step}\n`).join('')}`;
const shop = (text = journey(['load: /']), more = {}) =>
  project(
    { 'containers/shop.yaml': { ...DEFINITION, contract: undefined }, [FILE]: text, ...more },
    { GTMCTL_BROWSER: 'missing' },
  );

test.each([
  [journey(['click: a']), /journey.yaml:5.*No page is loaded yet/s],
  [journey(['{ load: /, click: a }']), /both "load" and "click"/],
  [journey(['load: /', 'banner: acept']), /journey.yaml:6.*accept/s],
  [journey(['load: /', 'wait: 600000']), /journey.yaml:6/],
  [journey(['load: /'], ''), /"\/" is not a page's address.*--site/s],
  [journey(['load: file:///etc/hosts']), /is not a page's address/],
  [
    journey(['{ load: /, expect: { notFired: [GA4 - purchse] } }']),
    /Did you mean "GA4 - purchase"/,
  ],
  [
    journey(['{ load: /, expect: { hits: [{ vendor: tiktk, times: 0 }] } }']),
    /No vendor is named "tiktk".*"tiktok"/s,
  ],
  [
    journey(['{ load: /, expect: { hits: [{ vendor: Facebook, times: 0 }] } }']),
    /Use one of .*meta/,
  ],
  [journey(['load: /${env:NOT_SET}']), /NOT_SET is not set/],
  [journey(['load: /'], 'site: https://shop.example\nallow: [a b]'), /"a b" is not a host/],
  [
    journey(['load: /'], 'site: https://shop.example\ncontainers: [GTM-NOPE]'),
    /no web container "GTM-NOPE"/,
  ],
])('a wrong journey file: %#', async (text, pattern) => {
  const { code, stderr } = await shop(text).run('verify');
  expect([code, stderr]).toEqual([1, expect.stringMatching(pattern)]);
});

test.each([
  ['verify', /There is no browser at "missing".*--browser/s],
  ['verify --simulate --environment staging', /Keep one/],
  ['verify https://shop.example --simulate', /--simulate is for journey files/],
  ['verify https://shop.example --environment staging --browser /bin/sh', /Pass --container/],
  ['verify https://shop.example --pages 0', /--pages takes a number/],
  ['verify --pages 2', /--pages is for an address/],
  ['verify shop.example', /no file or folder "shop.example".*https:/s],
  ['verify --container GTM-ZZZZZZZ', /No journey runs on GTM-ZZZZZZZ/],
  ['verify --record run.yaml', /ends in .test.yaml/],
  ['verify --record mine.test.yaml', /--record did not write it/],
  ['verify --report containers/shop.yaml', /--report writes HTML/],
  ['verify --browser /bin/false', /The browser \/bin\/false did not start/],
])('gtmctl %s', async (line, pattern) => {
  const { code, stderr } = await shop(undefined, { 'mine.test.yaml': 'scenarios: []' }).run(line);
  expect([code, stderr]).toEqual([1, expect.stringMatching(pattern)]);
});

test('a journey file is neither a definition nor a scenario file', async () => {
  const { run } = shop(
    journey(['load: /'], 'containers: [GTM-AAAAAAA]\nsite: https://shop.example'),
  );
  for (const line of ['validate', 'test', 'plan --local'])
    expect((await run(line)).code, line).toBe(0);
});
