import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';
import { comparable } from './containers.js';
import { SYNTHETIC } from './synthetic.js';

const COPY = 'GTM-BBBBBBB';
const folder = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');
const corpus = folder ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];

/** What these files use and do not hold. Every other file must import with no fault. */
const DANGLING = {
  'Bounteous-Inc__youtube-2015.json': ['YOUR_GA_TRACKING_ID'],
  'ololabs__serve-all.json': ['GA4'],
  'ololabs__serve-ga4.json': ['GA4'],
};

function filesIn(cwd, path) {
  const entries = readdirSync(join(cwd, path), { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
  return Object.fromEntries(
    files.map((file) => [file.slice(join(cwd, path).length), readFileSync(file, 'utf8')]),
  );
}

async function succeeds(repo, args) {
  const result = await repo.run(args);
  expect(result.code, result.output).toBe(0);
  return result;
}

function roundTrips(file, dangling = []) {
  const version = file.containerVersion ?? file;
  async function holdingIt() {
    const gtm = await gtmProject({ 'in.json': file }, { switches: { premium: true } });
    gtm.emulator.seed(ID, version);
    return gtm;
  }

  test('plans no change against the original, from the file and from GTM', async () => {
    const gtm = await holdingIt();
    for (const [name, source] of Object.entries({ file: 'in.json', live: ID })) {
      const { stderr } = await succeeds(
        gtm,
        `import ${source} --container ${ID} --out ${name}/shop.yaml`,
      );
      expect(stderr.includes('warning'), stderr).toBe(dangling.length > 0);
      const plan = await succeeds(gtm, `plan --config ${name} --exit-code`);
      expect(plan.stdout).toContain('No changes.');
    }
    await succeeds(gtm, 'diff in.json file --exit-code');
  });

  test(
    dangling.length > 0
      ? 'has each dangling reference named by apply'
      : 'is rebuilt in an empty container',
    async () => {
      const gtm = await holdingIt();
      gtm.emulator.seed(COPY, { container: { usageContext: version.container.usageContext } });
      await succeeds(gtm, `import in.json --container ${COPY} --out containers/shop.yaml`);
      if (dangling.length === 0) {
        await gtm.deploy();
        expect(comparable(await gtm.live(COPY))).toEqual(comparable(file));
        return;
      }
      const { code, stderr, requests } = await gtm.run('apply --publish');
      expect({ code, requests }).toEqual({ code: 1, requests: [] });
      for (const name of dangling) {
        const users = version.tag.filter((tag) =>
          [`"${name}"`, `{{${name}}}`].some((use) => JSON.stringify(tag.parameter).includes(use)),
        );
        expect(users).not.toEqual([]);
        for (const tag of users)
          expect(stderr).toContain(`error: The tag "${tag.name}" uses the unknown`);
      }
    },
  );

  test('is exported whole, and imports to the same files again', async () => {
    const repo = project({ 'in.json': file });
    await succeeds(repo, 'import in.json --out first/shop.yaml');
    await succeeds(repo, 'export --config first --out out.json');
    expect(comparable(JSON.parse(repo.read('out.json')))).toEqual(comparable(file));
    await succeeds(repo, 'import out.json --out second/shop.yaml');
    // An export is no numbered version, so its import is synced with none.
    const first = filesIn(repo.cwd, 'first');
    first['/shop.yaml'] = first['/shop.yaml'].replace(/^syncedWith: .*\n/m, '');
    expect(filesIn(repo.cwd, 'second')).toEqual(first);
  });
}

describe.each(Object.keys(SYNTHETIC))('%s', (name) => roundTrips(SYNTHETIC[name]));

describe.skipIf(!folder)('the corpus', () => {
  test('has files', () => expect(corpus).not.toEqual([]));
  describe.each(corpus)('%s', (name) =>
    roundTrips(JSON.parse(readFileSync(join(folder, name), 'utf8')), DANGLING[name]),
  );
});
