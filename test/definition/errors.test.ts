import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { FILE, ga4Event, site, tag, trigger, variable } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

async function refused(files, prepare) {
  const gtm = await gtmProject(files);
  prepare?.(gtm);
  const { code, requests, stderr } = await gtm.run('apply --publish');
  expect([code, requests], stderr).toEqual([1, []]);
  expect(stderr).not.toMatch(/Unexpected failure|\n\s+at /);
  return stderr;
}

test('every error comes in one run, with its line and a suggestion, also from a base', async () => {
  const stderr = await refused({
    'base.yaml': `values:
  measurementId: null
triggers:
  - { name: Purchase, type: customEvent, event: purchase }
tags:
  - name: Sale
    type: html
    firingTriggers: [Purchse]
    parameter:
      html: "{{Page Paht}}"
`,
    [FILE]: `base: ../base.yaml
containers:
  - id: GTM-AAAAAAA
    overrides: { measurmentId: x }
    tags:
      - name: Sale
        pausd: true
  - id: GTM-BBBBBBB
    overrides: { measurementId: x }
`,
  });
  expect(stderr).toBe(`base.yaml:2: error: The value "measurementId" is not set.
  In GTM-AAAAAAA.
  Add \`overrides: { measurementId: … }\` to the container.
base.yaml:8: error: The tag "Sale" uses the unknown trigger "Purchse".
  Did you mean "Purchase"?
base.yaml:10: error: The tag "Sale" uses the unknown variable "Page Paht".
  Did you mean "Page Path"?
containers/site.yaml:4: error: Nothing declares or uses the override "measurmentId".
  In GTM-AAAAAAA.
  Did you mean "measurementId"?
containers/site.yaml:7: error: Unknown key "pausd".
  Did you mean "paused"?
Stopped: 5 errors, 0 warnings.
`);
});

test.each([
  ['a duplicate name', { tags: [tag('A'), tag('A')] }, /Duplicate name: tag "A"/],
  ['a forbidden character', { tags: [tag('GA4: sale')] }, /character : in its name/],
  ['a name that is too long', { tags: [tag('x'.repeat(256))] }, /1 to 255 characters/],
  [
    'a cycle of variables',
    { variables: [variable('A', '{{B}}'), variable('B', '{{A}}')] },
    /cycle: "A" → "B" → "A"/,
  ],
  [
    'a cycle of setup tags',
    { tags: [tag('A', 'a', { setupTag: 'B' }), tag('B', 'b', { setupTag: 'A' })] },
    /cycle/,
  ],
  [
    'an unknown setup tag',
    { tags: [tag('A', 'a', { setupTag: 'Nobody' })] },
    /unknown tag "Nobody"/,
  ],
  [
    'an unknown template',
    { tags: [{ name: 'A', template: 'Nothing' }] },
    /unknown template "Nothing"/,
  ],
  [
    'an unknown group member',
    { triggers: [{ name: 'G', type: 'triggerGroup', triggers: ['X'] }] },
    /unknown trigger "X"/,
  ],
  [
    'a missing parameter',
    { tags: [ga4Event('A', { parameter: { evntName: 'x', measurementIdOverride: 'G-1' } })] },
    /"eventName" for "evntName"/,
  ],
  [
    'a GA4 event with no id',
    { tags: [ga4Event('A', { parameter: { eventName: 'x' } })] },
    /"measurementIdOverride"/,
  ],
  [
    'a misspelt type',
    { variables: [variable('A', 'x', { type: 'datalayer' })] },
    /Did you mean "dataLayer"/,
  ],
  [
    'an unknown trigger type',
    { triggers: [{ name: 'A', type: 'pageveiw' }] },
    /Did you mean "pageview"/,
  ],
  [
    'a custom event with no event',
    { triggers: [{ name: 'A', type: 'customEvent' }] },
    /exactly one event filter/,
  ],
  [
    'an event on a click',
    { triggers: [trigger('A', { type: 'click' })] },
    /only a custom event trigger/,
  ],
  [
    'two operators',
    { triggers: [trigger('A', { filter: [{ variable: 'Event', equals: 'a', contains: 'b' }] })] },
    /one operator/,
  ],
  [
    'a script that is no function',
    { variables: [{ name: 'A', type: 'jsm', parameter: { javascript: '1 + 1' } }] },
    /must be a function/,
  ],
  ['a long constant', { variables: [variable('A', 'x'.repeat(1025))] }, /over 1024 characters/],
  [
    "a built-in's name",
    { builtInVariables: ['Page URL'], variables: [variable('Page URL')] },
    /enabled built-in/,
  ],
  [
    'a boolean that is not one',
    { tags: [tag('A', 'a', { paused: 'yes' })] },
    /"yes" is not true or false/,
  ],
  [
    'a misspelt consent setting',
    { tags: [tag('A', 'a', { consent: 'notneeded' })] },
    /Did you mean "notNeeded"/,
  ],
  [
    'a schedule with no zone',
    { tags: [tag('A', 'a', { scheduleEndMs: '2027-01-01T10:00' })] },
    /is not a time/,
  ],
  ['an id', { tags: [tag('A', 'a', { firingTriggerId: ['7'] })] }, /Did you mean "firingTriggers"/],
  [
    'an unknown value',
    { values: { market: 'x' }, tags: [tag('A', '${markt}')] },
    /Did you mean "market"/,
  ],
  ['a cycle of values', { values: { a: '${b}', b: '${a}' } }, /uses itself/],
  [
    'an unset secret',
    { tags: [tag('A', '${env:NOT_SET}')] },
    /site.yaml:\d+: error: .*NOT_SET is not set/,
  ],
  ['a secret in a name', { tags: [tag('${env:A}')] }, /A name cannot hold/],
  [
    'an override of nothing',
    { tags: [tag('Chat widget'), { name: 'Chat widgt', paused: true }] },
    /no type[^]*Did you mean "Chat widget"/,
  ],
  ['a Google tag as a config', { gtagConfigs: [{ type: 'googtag' }] }, /under `tags`/],
  ['an endpoint', { endpoint: 'http://127.0.0.1:1' }, /Unknown key "endpoint"/],
  ['a pattern with no kind', { ignore: ['Agency - *'] }, /does not start with a kind/],
  [
    'a misspelt ignoreChanges',
    { tags: [tag('A', 'a', { ignoreChanges: ['pasued'] })] },
    /Did you mean "paused"/,
  ],
  ['a missing base', { base: 'nothing.yaml' }, /"nothing.yaml" does not exist/],
  ['its own base', { base: 'site.yaml' }, /cycle: site.yaml → site.yaml/],
  ['an unknown shipped base', { base: 'gtmctl:monitr' }, /Did you mean "gtmctl:monitor"/],
])('%s is refused before any request', async (_, definition, message) => {
  expect(await refused(site(definition))).toMatch(message);
});

test.each([
  ['tags:\n  - name: A\n   type: html\n', /site.yaml:4: error: Invalid YAML/],
  ['tags:\n  - { name: A, type: html, parameter: { html: {{A}}/x } }\n', /Put the value in quotes/],
  ['prune: true\nprune: false\n', /site.yaml:3: error: The key "prune" is set twice/],
  ['<<<<<<< ours\nprune: true\n=======\n>>>>>>> theirs\n', /conflict markers/],
])('bad YAML gets its line and a next step', async (text, message) => {
  expect(await refused({ [FILE]: `container: ${ID}\n${text}` })).toMatch(message);
});

test('a container that two files define is refused', async () => {
  expect(await refused({ ...site({}), 'containers/copy.yaml': { container: ID } })).toMatch(
    /defined twice/,
  );
});

test('a file cannot leave the repository, by path or by link, nor come from .git', async () => {
  const outside = join(project({ 'secret.txt': 'secret' }).cwd, 'secret.txt');
  const tags = [
    tag('A', { $file: outside }),
    tag('B', { $file: 'link.txt' }),
    tag('C', { $file: '../.git/config' }),
  ];
  const stderr = await refused(site({ tags }), (gtm) => {
    mkdirSync(join(gtm.cwd, '.git'));
    gtm.write({ '.git/config': 'token' });
    symlinkSync(outside, join(gtm.cwd, 'containers/link.txt'));
  });
  expect(stderr.match(/outside the definition's repository/g)).toHaveLength(3);
});

test.each([
  { consent: ['${env:KEY}'] },
  { type: '${env:KEY}' },
  { parameter: { html: 'x', '${env:KEY}': 'y' } },
])('a secret where it would not be filled in is refused: %j', async (fields) => {
  expect(await refused(site({ tags: [tag('A', 'x', fields)] }))).toContain('is not filled in');
});
