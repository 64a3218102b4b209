import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { definition, NO_CREDENTIALS, shop } from './shop.js';

const contract = (version, properties) => ({
  'contract.yaml': {
    events: { purchase: { version, schema: { required: ['value'], properties } } },
  },
});
const BEFORE = contract(1, { value: { type: 'number' } });
const CHANGED = { value: { type: 'string' }, coupon: { type: 'string' } };

async function withContract() {
  const repository = await shop();
  const [[file, content]] = Object.entries(definition());
  const sha = repository.commit({
    ...BEFORE,
    [file]: { ...content, contract: '../contract.yaml' },
  });
  return { ...repository, event: { pull_request: { number: 7, head: { sha }, base: { sha } } } };
}

test.for([
  ['with', {}],
  ['without', NO_CREDENTIALS],
])("the comment lists the contract's changes, %s credentials", async ([, env]) => {
  const { gtm, github, event, act } = await withContract();
  gtm.write(contract(1, CHANGED));
  const { code, log } = await act({ command: 'plan' }, { event, env });
  expect(code, log).toBe(0);
  const [{ body }] = github.comments;
  expect(body).toMatch(/coupon.*added/);
  expect(body.match(/still version 1, but has a breaking change/g)).toHaveLength(1);
});

test('diff warns of a breaking change only when the version stays', async () => {
  const { gtm } = await withContract();
  const diff = async () => (await gtm.run('diff git:HEAD containers')).output;
  gtm.write(contract(1, CHANGED));
  expect(await diff()).toContain('purchase, value: type: number → string (breaking)');
  expect(await diff()).toContain('still version 1');
  gtm.write(contract(2, CHANGED));
  expect(await diff()).toContain('version 1 → 2');
  expect(await diff()).not.toContain('still version');
  gtm.write(contract(1, { value: { type: 'number' }, coupon: { type: 'string' } }));
  expect(await diff()).not.toMatch(/breaking/);
});

test("a container that is passed over still has its contract's changes in the comment", async () => {
  const { gtm, github, event, act } = await withContract();
  gtm.write(contract(2, CHANGED));
  const seen = [];
  gtm.intercept = ({ method }) => void seen.push(method);
  const { code, log } = await act({ command: 'plan', flags: '--changed-since HEAD' }, { event });
  expect(code, log).toBe(0);
  expect(github.comments[0].body).toMatch(/Passed over 2 containers[^]*coupon.*added/);
  expect(seen).toEqual([]);
});

test('diff lists a change to the items of a list', async () => {
  const gtm = project();
  const tags = (type) => ({ tags: { type: 'array', items: { type } } });
  gtm.write({ 'old/a.yaml': { container: 'GTM-AAAAAAA', contract: 'c/c.yaml' } });
  gtm.write({ 'new/a.yaml': { container: 'GTM-AAAAAAA', contract: 'c/c.yaml' } });
  for (const [side, type] of [
    ['old', 'string'],
    ['new', 'number'],
  ])
    gtm.write({
      [`${side}/c/c.yaml`]: { events: { a: { version: 1, schema: { properties: tags(type) } } } },
    });
  expect((await gtm.run('diff old new')).output).toContain(
    'a, tags[]: type: string → number (breaking)',
  );
});
