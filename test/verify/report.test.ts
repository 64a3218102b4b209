import { expect, test } from 'vitest';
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
