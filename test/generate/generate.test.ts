import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { ROOT, project } from '../support/cli.js';
import { site } from '../support/definitions.js';

const SHOPIFY = readFileSync(join(ROOT, 'templates/shopify/contract.yaml'), 'utf8');
const withContract = (contract) =>
  project({ ...site({ contract: '../contract.yaml' }), 'contract.yaml': contract });

async function moduleFor(contract) {
  const folder = withContract(contract);
  const { code, output } = await folder.run('generate --out tracking.mjs');
  expect(code, output).toBe(0);
  const { track, configure } = await import(pathToFileURL(join(folder.cwd, 'tracking.mjs')).href);
  return { folder, track, configure };
}

/** The line of each of the compiler's errors, by file. */
function compile(cwd, files) {
  const options = {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    types: [],
    lib: ['lib.es2020.d.ts'],
    target: ts.ScriptTarget.ES2020,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const program = ts.createProgram(
    files.map((file) => join(cwd, file)),
    options,
  );
  return ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, start, messageText }) =>
        `${file?.fileName.slice(cwd.length + 1)}:${file?.getLineAndCharacterOfPosition(start).line + 1} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
}

const ORDER =
  "{ ecommerce: { transaction_id: '1', currency: 'EUR', value: 20, items: [{ item_id: 'a', item_name: 'A', price: 20, quantity: 1 }] } }";

test('the Shopify module compiles under --strict, and a wrong push does not', async () => {
  const folder = withContract(SHOPIFY);
  for (const out of ['src/tracking.ts', 'lib/tracking.js'])
    await folder.run(`generate --out ${out}`);
  const site = [
    "import { track } from './tracking.js';",
    `track('purchase', ${ORDER});`,
    "track('purchse');",
    "track('search');",
    "track('search', { search_term: 1 });",
    "track('search', { search_term: 'a', serach_type: 'b' });",
  ].join('\n');
  folder.write({ 'src/site.ts': site, 'lib/site.ts': site });
  const errors = compile(folder.cwd, ['src/site.ts', 'lib/site.ts']);
  expect(
    errors.map((one) => one.split(' ')[0]),
    errors.join('\n'),
  ).toEqual(
    ['lib', 'src'].flatMap((where) => [3, 4, 5, 6].map((line) => `${where}/site.ts:${line}`)),
  );
});

test('it runs with no code generation, clears ecommerce, and does nothing on a server', async () => {
  const { folder } = await moduleFor(SHOPIFY);
  folder.write({
    'page.mjs': `import { track } from './tracking.mjs';
      track('search', { search_term: 'on the server' });
      globalThis.window = {};
      track('purchase', ${ORDER});
      track('search', { search_term: 1, user: { Email: 'a@shop.example', plan: 'pro' } });
      track('search', { search_term: 'b' });
      console.log(JSON.stringify(window.dataLayer));`,
  });
  const args = ['--disallow-code-generation-from-strings', 'page.mjs'];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder.cwd,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    { ecommerce: null },
    { event: 'purchase', ecommerce: expect.objectContaining({ value: 20 }) },
    {
      event: 'search',
      search_term: 1,
      user: { plan: 'pro' },
      contract_errors: ['user.Email is forbidden', 'search_term must be string'],
    },
    { contract_errors: null },
    { event: 'search', search_term: 'b' },
  ]);
});

test('nothing is thrown into the page', async () => {
  const { track, configure } = await moduleFor(SHOPIFY);
  const dataLayer = [];
  const onViolation = vi.fn(() => {
    throw new Error('handler');
  });
  configure({ dataLayer, onViolation });
  const loop = { search_term: 'a', email: 'a@shop.example' };
  loop.self = loop;
  track('search', loop);
  track('search', {
    get search_term() {
      throw new Error('getter');
    },
  });
  expect(dataLayer.filter(({ event }) => event)).toHaveLength(2);
  expect(JSON.stringify(dataLayer)).not.toContain('a@shop.example');
  expect(onViolation).toHaveBeenCalledTimes(2);
  configure({ dataLayer: Object.freeze([]) });
  expect(() => track('search', { search_term: 'a' })).not.toThrow();
});

test('text from the contract stays text', async () => {
  const text = '*/ \'"`${x}` \\ </script> \u2028 «: a» \n throw 1; //';
  const schema = {
    required: [text],
    properties: { [text]: { const: text, description: text }, b: { $ref: '#/$defs/class' } },
  };
  const contract = {
    events: { [text]: { version: text, description: text, schema } },
    forbidden: ['a"b'],
    $defs: { class: { type: 'string' } },
  };
  const { folder, track, configure } = await moduleFor(contract);
  const dataLayer = [];
  configure({ dataLayer });
  track(text, { [text]: text });
  expect(dataLayer).toEqual([{ event: text, [text]: text }]);

  await folder.run('generate --out tracking.ts');
  const quoted = JSON.stringify(text);
  folder.write({
    'site.ts': `import { track } from './tracking.js';\ntrack(${quoted}, { ${quoted}: ${quoted} });`,
  });
  expect(compile(folder.cwd, ['site.ts'])).toEqual([]);
  expect(folder.read('tracking.mjs')).not.toContain('</script>');
});

test('--check fails when the file is out of date, and a file of the site is never overwritten', async () => {
  const folder = withContract({ events: { a: { version: 1 } } });
  const check = () => folder.run('generate --out tracking.js --check');
  expect((await check()).code).toBe(1);
  await folder.run('generate --out tracking.js');
  folder.write({ 'tracking.js': folder.read('tracking.js').replaceAll('\n', '\r\n') });
  expect((await check()).code).toBe(0);
  folder.write({ 'contract.yaml': { events: { b: { version: 1 } } }, 'own.ts': 'export {};\n' });
  expect(await check()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('tracking.js, tracking.d.ts'),
  });
  expect(await folder.run('generate --out own.ts')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('did not generate it'),
  });
  expect(folder.read('own.ts')).toBe('export {};\n');
});

const KEY = fc.constantFrom('a', 'b', 'c', 'email');
const SCALAR = fc.constantFrom(null, true, 0, 1, 2.5, -3, '', 'a', 'EUR', '😀');
const { value: VALUE, schema: SCHEMA } = fc.letrec((tie) => {
  const [value, schema] = [tie('value'), tie('schema')];
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 2 });
  const keyed = (item) => fc.dictionary(KEY, item, { maxKeys: 2, noNullPrototype: true });
  const count = fc.nat(2);
  const keyword = (keywords) =>
    fc.oneof(...Object.entries(keywords).map(([key, one]) => fc.record({ [key]: one })));
  const plain = keyword({
    type: fc.constantFrom('string', 'number', 'integer', 'boolean', 'null', 'array', 'object', [
      'string',
      'null',
    ]),
    enum: fc.uniqueArray(SCALAR, { minLength: 1, maxLength: 3 }),
    const: SCALAR,
    pattern: fc.constantFrom('^[A-Z]{3}$', '^.$'),
    minimum: count,
    exclusiveMaximum: count,
    multipleOf: fc.constantFrom(0.5, 2),
    minLength: count,
    maxLength: count,
    minItems: count,
    maxProperties: count,
    uniqueItems: fc.constant(true),
    required: fc.uniqueArray(KEY, { maxLength: 2 }),
    $ref: fc.constant('#/$defs/shared'),
  });
  const nested = fc.oneof(
    keyword({
      properties: keyed(schema),
      items: fc.oneof(schema, some(schema)),
      contains: schema,
      not: schema,
      allOf: some(schema),
      anyOf: some(schema),
      oneOf: some(schema),
      dependencies: keyed(fc.constant(['a'])),
    }),
    fc.record({
      properties: keyed(schema),
      additionalProperties: fc.oneof(fc.constant(false), schema),
    }),
    fc.record({ if: schema, then: schema, else: schema }),
  );
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      SCALAR,
      SCALAR,
      fc.array(value, { maxLength: 2 }),
      keyed(value),
    ),
    schema: fc.oneof({ maxDepth: 2 }, plain, nested),
  };
});

test('it gives the verdicts of gtmctl test, for random contracts and pushes', async () => {
  const seed = 20261220;
  const schemas = fc.sample(
    fc.record({ properties: fc.record({ a: SCHEMA }), additionalProperties: fc.boolean() }),
    { seed, numRuns: 120 },
  );
  const events = Object.fromEntries(
    schemas.map((schema, index) => [`e${index}`, { version: 1, schema }]),
  );
  const common = { properties: { b: { not: { type: 'boolean' } } } };
  const { folder, track, configure } = await moduleFor(
    JSON.stringify({
      events,
      common,
      forbidden: ['b.email'],
      $defs: { shared: { type: 'string' } },
    }),
  );
  const data = fc.sample(fc.record({ a: VALUE, b: VALUE, c: SCALAR }, { requiredKeys: ['a'] }), {
    seed,
    numRuns: 1200,
  });
  const pushes = data.map((one, index) => ({ event: `e${index % 121}`, ...one }));

  const refused = [];
  for (const [index, { event, ...rest }] of pushes.entries()) {
    configure({ dataLayer: [], onViolation: () => refused.push(index) });
    track(event, rest);
  }
  // One step a line, so that a problem's line says which push it is about.
  const steps = pushes.map((push) => `      - push: ${JSON.stringify(push)}`);
  const head = ['scenarios:', '  - name: all', '    steps:', '      - load: https://shop.example/'];
  folder.write({ 'containers/site.test.yaml': [...head, ...steps].join('\n') });
  const tested = await library.test(undefined, { cwd: folder.cwd, env: {} });
  const problems = tested.tests.flatMap(({ failures }) => failures);
  expect(refused).toEqual(problems.map(({ line }) => line - head.length - 1));
  expect(refused.length).toBeGreaterThan(300);
  expect(refused.length).toBeLessThan(900);
});
