import { describe, expect, it } from 'vitest';
import { project } from '../../support/cli.js';
import { dataLayer, html, on, tag } from '../page/support.js';
import { files, LOAD, sending, withSteps } from './shop.js';

const ga4 = (name, triggers, table) =>
  tag(name, triggers, { type: 'ga4Event', parameter: sending(table) });
const MAIN = {
  container: 'GTM-AAAAAAA',
  variables: [dataLayer('user')],
  triggers: [{ name: 'known', type: 'pageview', filter: [{ variable: 'user v2', equals: 'u1' }] }],
  tags: [ga4('View', 'All Pages', { user: '{{user v2}}' }), tag('Known', 'known')],
};
const AGENCY = {
  container: 'GTM-BBBBBBB',
  tags: [html('Identify', 'All Pages', 'dataLayer.push({ user: "u1" })')],
};
const INIT = { ...AGENCY, tags: [html('Identify', 'All Pages', 'window.user = 1')] };

function run(
  loadOrder,
  expected,
  { main = MAIN, agency = AGENCY, args = 'test containers/shop.test.yaml' } = {},
) {
  const scenarios = withSteps([{ ...LOAD, expect: expected }], { loadOrder });
  return project({ ...files(main, scenarios), 'agency.yaml': agency }).run(args);
}

describe('several containers on one page', () => {
  it('reports what a tag or a trigger reads before another container pushes it', async () => {
    const { code, stdout } = await run(['self', '../agency.yaml'], { only: ['View', 'Identify'] });
    expect(code).toBe(0);
    const late =
      'on gtm.js while {{user v2}} was undefined; "Identify" of GTM-BBBBBBB pushes user later, in step 1';
    expect(stdout).toContain(`"View" of GTM-AAAAAAA fired ${late}`);
    expect(stdout).toContain(`The trigger "known" of GTM-AAAAAAA was checked ${late}`);
  });

  it('loads them in the given order', async () => {
    const main = {
      container: 'GTM-AAAAAAA',
      variables: [{ name: 'user', type: 'j', parameter: { name: 'user' } }],
      tags: [ga4('View', 'All Pages', { user: '{{user}}' })],
    };
    const sees = { sends: { View: { eventSettingsTable: { user: 1 } } } };
    expect((await run(['../agency.yaml', 'self'], sees, { main, agency: INIT })).code).toBe(0);
    expect((await run(['self', '../agency.yaml'], sees, { main, agency: INIT })).code).toBe(1);
  });

  it('counts tags of one name together, and runs only on the containers that it loads', async () => {
    const containers = ['A', 'B', 'C'].map((name) => ({ id: `GTM-${name.repeat(7)}`, name }));
    const main = { containers, tags: [tag('View', 'All Pages')] };
    const { stdout } = await run(['A', 'B'], { times: { View: 1 } }, { main });
    expect(stdout).toContain('"View" fired 2 times, not 1.');
    expect(stdout).toContain('On gtm.js in GTM-BBBBBBB, it fired by the trigger "All Pages".');
    expect(stdout).toContain('2 tests: 0 passed, 2 failed');
  });

  it("makes unknown what another container's unfinished code may have pushed", async () => {
    const code = 'dataLayer.push({ event: "e", user: navigator.language })';
    const main = { ...MAIN, triggers: [on('e')], tags: [tag('Late', 'e')] };
    const agency = { ...AGENCY, tags: [html('Identify', 'All Pages', code)] };
    const { stdout } = await run(
      ['self', '../agency.yaml'],
      { notFired: ['Late'] },
      { main, agency },
    );
    expect(stdout).toContain('It is unknown whether "Late" fires.');
  });

  it.each([
    [['../agency.yaml'], '`loadOrder` has no container of this definition.'],
    [['self', '../agenci.yaml'], 'The file "../agenci.yaml" does not exist.'],
    [['self', 'GTM-CCCCCCC'], 'The definition has no container "GTM-CCCCCCC".'],
    [['self', '../agency.yaml#DE'], 'The definition has no container "DE".'],
  ])('refuses %j', async (loadOrder, message) => {
    const { code, stdout } = await run(loadOrder, {});
    expect(code).toBe(1);
    expect(stdout).toMatch(/shop\.test\.yaml:\d+: /);
    expect(stdout).toContain(message);
  });

  it("names each tag's container in a trace", async () => {
    const { stdout } = await run(['self', '../agency.yaml'], {}, { args: 'test --trace' });
    expect(stdout).toContain('fired      Identify (GTM-BBBBBBB), by the trigger "All Pages"');
    expect(stdout).toContain('not fired  Known (GTM-AAAAAAA): the trigger "known" needs');
  });
});
