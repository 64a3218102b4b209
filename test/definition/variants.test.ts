import { expect, test } from 'vitest';
import { loadTargets } from '../../src/definition/load.js';
import { project } from '../support/cli.js';
import { tag } from '../support/definitions.js';

const BASE = {
  values: { chat: 'off', loud: false },
  tags: [tag('A', 'base'), tag('B', 'base')],
  variants: {
    chat: {
      off: null,
      on: {
        tags: [tag('A', 'variant'), tag('B', 'variant'), tag('Chat', '${chat}')],
        variants: { loud: { false: null, true: { tags: [tag('Chat', 'loud')] } } },
      },
    },
  },
};
const withBase = (containers, base = BASE) =>
  project({ 'base.yaml': base, 'containers/a.yaml': { base: '../base.yaml', containers } });

test("each container's values choose its variants, and later layers still win", async () => {
  const { targets, problems } = await loadTargets(
    withBase([
      { id: 'GTM-A', overrides: { loud: true } },
      { id: 'GTM-B', overrides: { chat: 'on' }, tags: [tag('B', 'own')] },
      { id: 'GTM-C', overrides: { chat: 'on', loud: true } },
    ]),
  );
  const html = ({ entities }) => [...entities.values()].map((one) => one.parameter.html.value);

  expect(problems).toEqual([]);
  expect(targets.map(html)).toEqual([
    ['base', 'base'],
    ['variant', 'own', 'on'],
    ['variant', 'variant', 'loud'],
  ]);
});

test.each([
  [{ chat: 'maybe' }, BASE, /a\.yaml:5: error: The value "chat" cannot be "maybe".\n.*off, on/],
  [{}, { variants: { chat: { on: null } } }, /base\.yaml:\d: error: Unknown value \$\{chat\}/],
  [{}, { ...BASE, variants: { chat: { off: { values: {} } } } }, /Unknown key "values"/],
])('%j is refused with one error', async (overrides, base, message) => {
  const { code, output } = await withBase([{ id: 'GTM-A', overrides }], base).run('validate');

  expect([code, output.match(/error:/g).length], output).toEqual([1, 1]);
  expect(output).toMatch(message);
});

test.each([
  [{ values: { consentMode: 'v2' } }, 0],
  [{ overrides: { consentMode: 'v2' }, tags: [tag('Mine', '${consentMode}')] }, 0],
  [{ overrides: { consentMode: 'v2' } }, 1],
])(
  "a shipped base takes a project's own value of the same name as its default: %j",
  async (own, exit) => {
    const definition = { container: 'GTM-AAAAAAA', base: 'gtmctl:ga4-ecommerce', ...own };
    definition.overrides = { measurementId: 'G-AAAAAAAAAA', ...own.overrides };
    const { code, output } = await project({ 'containers/a.yaml': definition }).run('validate');

    expect(code, output).toBe(exit);
    expect(output).toContain(exit ? 'cannot be "v2"' : 'takes "v2" as its default, basic');
  },
);
