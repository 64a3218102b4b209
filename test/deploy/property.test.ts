import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contents, FILE } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const from = (items) => fc.constantFrom(...items);
const word = from(['a', 'b', 'ü 名', '007', 'true', ' x ']);
const shared = { folder: maybe(from(['F1', 'F2'])), notes: maybe(word) };

/** Each entity refers only to names before it in a shuffled list, so there is no cycle. */
const each = (names, make) =>
  fc.tuple(...names.map((name, index) => make(name, names.slice(0, index))));
const text = (variables) =>
  fc.oneof(
    word,
    from([...variables, 'Page URL', 'Click ID']).map((name) => `{{${name}}}`),
  );
const table = (variables) =>
  fc.dictionary(from(['k1', 'k2', 'k3']), text(variables), { minKeys: 1, noNullPrototype: true });

const variable = (name, earlier) =>
  fc.oneof(
    fc.record({
      name: from([name]),
      type: from(['constant']),
      parameter: fc.record({ value: text(earlier) }),
      ...shared,
    }),
    fc.record({
      name: from([name]),
      type: from(['lookupTable']),
      parameter: fc.record({ input: from(['{{Event}}']), map: table(earlier) }),
      formatValue: maybe(fc.record({ caseConversionType: from(['lowercase', 'uppercase']) })),
    }),
  );

const trigger = (variables) => (name, earlier) => {
  const condition = fc.record({
    variable: from([...variables, 'Page Path']),
    contains: word,
    negate: maybe(from([true])),
  });
  const filter = maybe(fc.array(condition, { minLength: 1, maxLength: 2 }));
  return fc.oneof(
    fc.record({ name: from([name]), type: from(['customEvent']), event: word, filter, ...shared }),
    fc.record({ name: from([name]), type: from(['domReady']), filter }),
    ...(earlier.length > 0
      ? [
          fc.record({
            name: from([name]),
            type: from(['triggerGroup']),
            triggers: fc.subarray(earlier.toSorted(), { minLength: 1 }),
          }),
        ]
      : []),
  );
};

const tag = (variables, triggers) => (name, earlier) => {
  const common = {
    name: from([name]),
    firingTriggers: fc.shuffledSubarray([...triggers, 'All Pages']),
    blockingTriggers: fc.shuffledSubarray(triggers),
    consent: maybe(from(['notNeeded', ['ad_storage'], ['ad_storage', 'analytics_storage']])),
    paused: fc.boolean(),
    priority: maybe(fc.integer({ min: 1, max: 3 })),
    ...(earlier.length > 0 && { setupTag: maybe(from(earlier)) }),
    ...shared,
  };
  const event = {
    eventName: word,
    measurementIdOverride: from(['G-AAAA1', 'G-BBBB2']),
    eventSettingsTable: maybe(table(variables)),
  };
  return fc.oneof(
    fc.record({ ...common, type: from(['html']), parameter: fc.record({ html: text(variables) }) }),
    fc.record({ ...common, type: from(['ga4Event']), parameter: fc.record(event) }),
  );
};

const someOf = (letter) => fc.shuffledSubarray([1, 2, 3, 4].map((n) => `${letter}${n}`));
const definition = fc
  .tuple(
    someOf('V'),
    someOf('T'),
    someOf('G').filter((tags) => tags.length > 0),
  )
  .chain(([variables, triggers, tags]) =>
    fc.record({
      variables: each(variables, variable),
      triggers: each(triggers, trigger(variables)),
      tags: each(tags, tag(variables, triggers)),
    }),
  );

test('after A and then B, the plan of B is empty and the container is as in a fresh deploy of B', async () => {
  const gtm = await gtmProject();
  let containers = 0;
  async function deploy(id, entities, flags = []) {
    gtm.write({ [FILE]: JSON.stringify({ container: id, prune: true, ...entities }) });
    await gtm.deploy(['--allow-mass-delete', ...flags]);
    return contents(await gtm.live(id));
  }
  const property = fc.asyncProperty(
    definition,
    definition,
    from([[], [], ['--no-bulk']]),
    async (a, b, flags) => {
      const [used, fresh] = [`GTM-USED${++containers}`, `GTM-FRESH${containers}`];
      await deploy(used, a);
      expect(await deploy(used, b, flags)).toEqual(await deploy(fresh, b));
    },
  );
  await fc.assert(property, { seed: 20261220, numRuns: 25, endOnFailure: true });
});
