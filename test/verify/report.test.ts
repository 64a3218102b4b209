import { expect, test } from 'vitest';
import { verifyHtml } from '../../src/report/verify/html.js';
import { methodOf } from '../../src/report/verify/summary.js';

const journey = (more) => ({
  name: 'one',
  site: 'https://shop.example',
  containers: ['GTM-A'],
  running: [],
  passed: true,
  failures: [],
  warnings: [],
  notChecked: [],
  differences: [],
  steps: [{ label: 'load /', finished: true, timeline: [] }],
  ...more,
});
const report = (...journeys) => ({
  mode: 'site',
  startedAt: '2026-01-01T00:00:00Z',
  vendors: {},
  journeys,
});

test('the summary names the containers that ran and their versions, or says that none did', () => {
  const first = journey({ running: [{ id: 'GTM-A' }, { id: 'GTM-B' }] });
  const second = journey({ running: [{ id: 'GTM-A', version: '16' }] });
  expect(methodOf(report(first, second))).toMatch(/^The site ran GTM-A \(version 16\), GTM-B\./);
  expect(methodOf(report(journey()))).toMatch(/^No container ran\./);
});

test('a problem that several journeys have is one card, with each detail and each place', () => {
  const message = 'Meta got a hit before consent.';
  const warned = (detail) =>
    journey({ warnings: [{ check: 'consent', message, details: [detail], step: 1 }] });
  const html = verifyHtml(report(warned('PageView.'), warned('PageView.'), warned('Lead.')), []);
  expect(html.match(/<article/g)).toHaveLength(1);
  expect(html).toContain('<ul><li>PageView.</li><li>Lead.</li></ul>');
  expect(html.match(/href="#j\d-1"/g)).toHaveLength(3);
});
