import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gtmProject, ID } from '../support/gtm.js';
import { changedLines, filesOf, inUi, SHOP } from './support.js';

const folder = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');
// A file with no test fails, so without the corpus there is one to skip.
const corpus = folder
  ? readdirSync(folder).filter((name) => name.endsWith('.json'))
  : ['the corpus'];
const isWord = ({ type, key, value = '' }) =>
  type === 'template' && /^[\w .-]{3,}$/.test(value) && !/type|source|id$/i.test(key);

test.skipIf(!folder).each(corpus)(
  '%s: a pause and a parameter change just their lines',
  async (name) => {
    const file = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    const gtm = await gtmProject({}, { switches: { premium: true } });
    gtm.emulator.seed(ID, file.containerVersion ?? file);
    expect((await gtm.run(`import ${ID} --out ${SHOP}`)).code).toBe(0);
    const before = filesOf(gtm);

    const live = await gtm.live();
    const ui = await inUi(gtm);
    const tag = live.tag?.find(({ paused }) => !paused);
    if (tag) await ui.update('tag', tag.name, { paused: true });
    const [kind, entity] =
      ['tag', 'variable']
        .flatMap((one) => (live[one] ?? []).map((item) => [one, item]))
        .find(([, { parameter }]) => parameter?.some(isWord)) ?? [];
    const { key, value } = entity?.parameter.find(isWord) ?? {};
    if (entity) await ui.set(kind, entity.name, key, `${value}_edited`);
    if (!tag && !entity) {
      expect((await gtm.run('pull')).stdout).toContain('No file changed.');
      return;
    }
    // GTM makes no version of a container with a broken reference.
    const isBroken = before[SHOP].includes('importedFaults');
    const version = isBroken ? undefined : await ui.version({ publish: true });

    const { code, output } = await gtm.run(isBroken ? 'pull --workspace UI' : 'pull');
    expect(code, output).toBe(0);
    const { [SHOP]: lines, ...otherFiles } = changedLines(before, filesOf(gtm));
    expect(otherFiles).toEqual({});
    const old = lines.find((line) => line[0] === '-' && line.includes(`${key}: `));
    const expected = [
      version && [
        `- syncedWith: ${ID}@${live.containerVersionId}`,
        `+ syncedWith: ${ID}@${version.containerVersionId}`,
      ],
      tag && '+ paused: true',
      entity && [old, `+${old.slice(1).replace(`${key}: ${value}`, '$&_edited')}`],
    ];
    expect(lines.toSorted()).toEqual(expected.flat().filter(Boolean).sort());
    expect((await gtm.run('plan --exit-code')).code).toBe(isBroken ? 2 : 0);
  },
);
