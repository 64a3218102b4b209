import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { diffLines } from 'diff';
import { expect } from 'vitest';
import { text } from '../import/containers.js';
import { gtmProject, ID } from '../support/gtm.js';

export const [DE, FR, CH] = [ID, 'GTM-BBBBBBB', 'GTM-CCCCCCC'];

export function filesOf({ cwd }) {
  const paths = readdirSync(cwd, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(cwd, path), readFileSync(path, 'utf8')]));
}

/** For each file that differs, its removed and added lines without their indentation. */
export function changedLines(before, after) {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  const linesOf = (name) =>
    diffLines(before[name] ?? '', after[name] ?? '')
      .filter(({ added, removed }) => added || removed)
      .flatMap(({ added, value }) =>
        value
          .split('\n')
          .filter((line) => line.trim())
          .map((line) => `${added ? '+' : '-'} ${line.trim()}`),
      );
  return Object.fromEntries(
    names.filter((name) => before[name] !== after[name]).map((name) => [name, linesOf(name)]),
  );
}

/** A workspace of the GTM UI. `set` changes one parameter, or takes it out. */
export async function inUi(gtm, id = ID, name = 'UI') {
  const workspace = await gtm.workspace(name, id);
  async function set(kind, entity, key, value) {
    const { parameter = [] } = await workspace.find(kind, entity);
    const others = parameter.filter((one) => one.key !== key);
    const added = typeof value === 'string' ? text(key, value) : value;
    await workspace.update(kind, entity, { parameter: added ? [...others, added] : others });
  }
  return { ...workspace, set };
}

export async function byHand(gtm, ids, edit) {
  for (const id of [ids].flat()) {
    const ui = await inUi(gtm, id);
    await edit(ui, id);
    await ui.version({ publish: true });
  }
}

export async function deployed(files, options) {
  const gtm = await gtmProject(files, { switches: { renameRewritesReferences: true } });
  await gtm.deploy([], options);
  return gtm;
}

/** A pull that must succeed without a write to GTM, and a second one that must change no byte. */
export async function pulled(gtm, flags = [], options) {
  const before = filesOf(gtm);
  const result = await gtm.run(['pull', ...flags], options);
  expect(result.code, result.output).toBe(0);
  expect(result.writes).toEqual([]);
  const after = filesOf(gtm);
  const again = await gtm.run(['pull', ...flags], options);
  expect(again.code, again.output).toBe(0);
  expect(filesOf(gtm)).toEqual(after);
  return { ...result, lines: changedLines(before, after) };
}

/** The changed lines of a pull after which GTM and git agree, without those of `syncedWith`. */
export async function editsOf(gtm, flags, options) {
  const { lines } = await pulled(gtm, flags, options);
  const plan = await gtm.run('plan --exit-code', options);
  expect(plan.code, plan.output).toBe(0);
  const entries = Object.entries(lines).map(([name, all]) => [
    name,
    all.filter((line) => !line.includes('syncedWith')),
  ]);
  return Object.fromEntries(entries.filter(([, all]) => all.length > 0));
}

/** A pull that must fail and leave every file as it was. */
export async function refused(gtm, flags = [], options) {
  const before = filesOf(gtm);
  const result = await gtm.run(['pull', ...flags], options);
  expect(result.code, result.output).toBe(1);
  expect(filesOf(gtm)).toEqual(before);
  return result.output;
}

export const SHOP = 'containers/shop.yaml';
export const shop = (head = '') => ({
  [SHOP]: `# The shop
container: ${ID}
${head}
variables:
  - { name: Total, type: dataLayer, parameter: { name: 'order.total' } } # gross

triggers:
  - name: Purchase
    type: customEvent
    event: purchase
    filter:
      - { variable: Page Path, startsWith: /checkout }

tags:
  - name: GA4
    type: ga4Event
    firingTriggers: [Purchase]
    parameter:
      eventName: "purchase" # as Google spells it
      measurementIdOverride: G-AAAAAAAAAA
      eventSettingsTable:
        value: '{{Total}}' # with tax
        currency: EUR
  - name: Chat
    type: html
    firingTriggers: [All Pages]
    parameter:
      html: { $file: code/chat.html }
`,
  'containers/code/chat.html': '<script>\r\nchat({{Total}});\r\nopen();\r\n</script>\r\n',
});
