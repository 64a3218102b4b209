import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { gtmctl, ROOT } from '../support/cli.js';

it.each([
  [
    'template-not-checked/json.yaml',
    'error json.tpl:7',
    /invalid JSON in ___TEMPLATE_PARAMETERS___/,
  ],
  ['template-not-checked/tests.yaml', 'error tests.tpl:19', /broken ___TESTS___ section/],
  ['template-not-checked/server.yaml', 'error server.yaml:4', /is for server containers/],
  ['template-not-checked/client.yaml', 'error client.yaml:5', /which makes clients/],
  ['template-not-checked/silent.yaml', 'warning silent.tpl:11', /never calls data.gtmOnSuccess/],
  ['gallery-latest', 'error c.yaml:4', /not a commit hash.*gtmctl gallery/],
  ['script-shape/c.yaml', 'error c.yaml:5', /code after its function/],
  ['script-shape/two-on-lines.yaml', 'error two-on-lines.yaml:5', /code after its function/],
  ['script-shape/bare.yaml', 'warning signal.js:1', /outside a <script>/],
  ['trigger-cannot-match', 'warning c.yaml:5', /equals "\/thanks" and equals "\/done"/],
  ['trigger-cannot-match', 'warning c.yaml:11', /never blocked by "Staff"/],
  ['consent-default-too-late', 'warning c.yaml:7', /gtmctl:consent-mode/],
  ['consent-init-never-fires', 'warning c.yaml:6', /before a visitor can grant it/],
  ['consent-init-never-fires', 'error c.yaml:9', /Set `consent: notNeeded`: Google tags/],
  ['rename-hint', 'error c.yaml:10', /now named "Basket total".*gtmctl rename/],
])('%s gives %s', async (config, place, text) => {
  const cwd = join(ROOT, 'test/rules/cases');
  const result = await gtmctl(['validate', '--config', config, '--format', 'json'], { cwd });
  const found = result
    .json()
    .problems.filter(
      ({ severity, file, line }) => `${severity} ${basename(file)}:${line}` === place,
    );

  expect(found.map(({ message, hint }) => `${message} ${hint}`)).toEqual([
    expect.stringMatching(text),
  ]);
});
