import { expect, it } from 'vitest';
import { dataLayer, findings, onEvent, validate } from './support.js';

const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const CONTRACT = {
  common: object({ 'page.type': { type: 'string' }, extra: { additionalProperties: true } }),
  forbidden: ['email'],
  $defs: { item: object({ id: { type: 'string' }, parent: { $ref: '#/$defs/item' } }) },
  events: {
    purchase: {
      version: 2,
      schema: object({ items: { type: 'array', items: { $ref: '#/$defs/item' } } }),
    },
    sign_up: {
      version: 1,
      schema: { anyOf: [object({ method: { enum: ['web'] } }), { required: ['invite'] }] },
    },
  },
};
const under = (rule, definition) =>
  findings(rule, { contract: '../c.yaml', ...definition }, { 'c.yaml': CONTRACT });

it('reports the events that the contract lacks', async () => {
  const events = [
    ...['purchase', 'gtm.js', 'Purchase', 'constructor'],
    ...['^(purchase|refund)$', 'sign_|gtm\\.dom', '.*', '^add_\\w+'].map((matchRegex) => ({
      matchRegex,
    })),
    { matchRegex: 'SIGN_UP', ignoreCase: true },
    { equals: 'other', negate: true },
    { startsWith: 'view_' },
  ];
  const messages = await under('contract-event', {
    triggers: events.map((event, n) => onEvent(`T${n}`, event)),
  });
  expect(messages.map((message) => /event "(.*)"/.exec(message)[1])).toEqual([
    'Purchase',
    'constructor',
    'refund',
    'view_',
  ]);
});

it('reports the paths that the contract lacks or forbids', async () => {
  const known =
    'event gtm.elementId page.type extra.any.depth items items.length items.0.parent.parent.id method invite';
  const unknown = ['page', 'items.id', 'items.0.name', 'method.x', 'toString'];
  const variables = [...known.split(' '), ...unknown, 'extra.0.Email'].map((path) =>
    dataLayer(path),
  );
  const messages = await under('contract-field', { variables });
  expect(messages.map((message) => message.replace(/.* reads /, ''))).toEqual([
    ...unknown.map((path) => `"${path}", which the contract lacks.`),
    '"extra.0.Email", which the contract forbids.',
  ]);
});

it('reports every error in a contract, on its line', async () => {
  const text = `events:
  purchase:
    schema:
      requierd: [value]
      properties:
        value: { type: numbr }
        item: { $ref: "#/$defs/item" }
        id: { pattern: "(" }
`;
  const { code, problems } = await validate({ contract: '../c.yaml' }, { 'c.yaml': text });
  expect(code).toBe(1);
  expect(
    problems.map(({ file, line, message, hint }) => `${file}:${line} ${message} ${hint}`),
  ).toEqual([
    expect.stringMatching(/^c.yaml:2 "version" is missing/),
    'c.yaml:4 Unknown key "requierd". Did you mean "required"?',
    'c.yaml:6 "type" cannot be "numbr". Did you mean "number"?',
    expect.stringMatching(/^c.yaml:7 "\$ref" is not valid/),
    expect.stringMatching(/^c.yaml:8 "pattern" is not valid/),
  ]);
});
