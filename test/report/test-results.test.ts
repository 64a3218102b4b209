import { expect, test } from 'vitest';
import { testsMarkdown } from '../../src/report/tests.js';

test('too many failures are cut to fit a comment, and the rest are counted', () => {
  const at = { file: 'shop.test.yaml', line: 1 };
  const failures = [{ message: 'It did not fire.', details: [], ...at }];
  const tests = Array.from({ length: 3000 }, (_, index) => ({
    kind: 'scenario' as const,
    name: `t${index}`,
    passed: false,
    failures,
    warnings: [],
    ...at,
  }));
  const text = testsMarkdown({ passed: false, tests, unfired: [] });
  const shown = text.split('**Failed:**').length - 1;
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(shown).toBeGreaterThan(500);
  expect(text).toContain(`${3000 - shown} more: run \`gtmctl test\``);
});
