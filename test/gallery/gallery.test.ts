import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from '../support/cli.js';
import { gtmProject } from '../support/gtm.js';
import { offerPixel, PIXEL_1, PIXEL_2 } from './support.js';

const FILE = 'containers/shop.yaml';
const VENDORED = 'containers/shop/templates/pixel.tpl';
const EMPTY = '# The shop.\ncontainer: GTM-AAAAAAA   # live\n';
const TAGS = `tags:
  - name: Purchase
    template: Pixel
    firingTriggers: [All Pages]
    consent: [ad_storage]
    parameter: { event: Purchase }
  - name: Legacy
    template: Pixel
    paused: true
    firingTriggers: [All Pages]
    consent: [ad_storage]
    parameter: { mode: old }
`;

async function pinned(repo = project()) {
  repo.write({ [FILE]: EMPTY });
  const first = offerPixel(repo);
  const { code, output } = await repo.run('gallery add example/pixel');
  expect(code, output).toBe(0);
  repo.write({ [FILE]: repo.read(FILE) + TAGS });
  return { repo, first, output };
}

describe('gallery add', () => {
  test('pins and vendors a template that then deploys', async () => {
    const { repo, first, output } = await pinned(await gtmProject());
    expect(output).toMatch(/send_pixel\n.*\n +urls: https:\/\/pixel.example/);
    expect(repo.read(FILE).startsWith(EMPTY)).toBe(true);
    expect(parse(repo.read(FILE)).templates).toEqual([
      {
        name: 'Pixel',
        gallery: { owner: 'example', repository: 'pixel', version: first },
        file: 'shop/templates/pixel.tpl',
      },
    ]);
    expect(repo.read(VENDORED)).toBe(PIXEL_1);
    await repo.deploy();
    expect((await repo.live()).customTemplate[0].galleryReference.version).toBe(first);
    expect((await repo.run('gallery add Example/Pixel')).stderr).toContain('already');
  });

  test('takes the newest version from metadata.yaml, not from the branch', async () => {
    const repo = project({ [FILE]: EMPTY });
    offerPixel(repo);
    repo.pixel.commit('template.tpl', PIXEL_2);
    await repo.run('gallery add https://github.com/example/pixel.git --name Ours');
    expect(repo.read('containers/shop/templates/ours.tpl')).toBe(PIXEL_1);
  });

  test('adds to the base that --config names', async () => {
    const repo = project({ 'base.yaml': 'values: { id: null }\n' });
    offerPixel(repo);
    expect((await repo.run('gallery add example/pixel --config base.yaml')).code).toBe(0);
    expect(repo.read('base/templates/pixel.tpl')).toBe(PIXEL_1);
  });

  test.each([
    ['example/none', 'Could not read https://github.com/example/none'],
    ['example/..', 'is not the name of a repository'],
    ['pixel', 'is not the name of a repository'],
    ['example/bare', 'has no metadata.yaml'],
    ['example/branch', 'start with a commit hash'],
    ['example/server', 'server'],
  ])('writes nothing for %s', async (name, message) => {
    const repo = project({ [FILE]: EMPTY });
    offerPixel(repo);
    repo.repository('example/bare').commit('template.tpl', PIXEL_1);
    repo.repository('example/branch').commit('metadata.yaml', 'versions: [{ sha: --help }]');
    repo.repository('example/server').release(PIXEL_1.replace('"WEB"', '"SERVER"'));
    repo.write({ [FILE]: `${EMPTY}usageContext: web\n` });
    const { code, stderr } = await repo.run(['gallery', 'add', name]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(readdirSync(join(repo.cwd, 'containers'))).toEqual(['shop.yaml']);
  });
});

describe('gallery update', () => {
  test('says what the new version does to each tag, and changes only the pin', async () => {
    const { repo, first } = await pinned();
    expect(await repo.run('gallery outdated --exit-code')).toMatchObject({ code: 0, stderr: '' });
    const between = repo.pixel.release(`${PIXEL_1}\n`, 'Tidy.');
    const newest = repo.pixel.release(PIXEL_2, 'Rename the event field.\nSorry.');
    const [a, b, c] = [first, between, newest].map((one) => one.slice(0, 7));
    expect(await repo.run('gallery outdated --exit-code')).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(`Pixel +example/pixel +${a} +${c} +2\n`),
    });

    const before = repo.read(FILE);
    await repo.run('gallery update --dry-run');
    expect([repo.read(FILE), repo.read(VENDORED)]).toEqual([before, PIXEL_1]);
    const { code, stdout } = await repo.run('gallery update');
    expect(stdout).toBe(`Pixel (example/pixel): ${a} → ${c}
  Change notes:
    ${c}  Rename the event field.
             Sorry.
    ${b}  Tidy.
  New permissions:
    send_pixel
      urls: https://other.example/*
  The tag "Purchase":
    sets event, which the template no longer has
    does not set the new field eventName, whose default is "PageView"
    does not set mode, whose default was "lite" and is now "full"
  The tag "Legacy":
    sets mode to "old", which is no longer a choice
    does not set the new field eventName, whose default is "PageView"
    sets mode, whose default was "lite" and is now "full"

There is no scenario to replay.

Wrote containers/shop.yaml, ${VENDORED}.
`);
    expect(code).toBe(0);
    expect([repo.read(FILE), repo.read(VENDORED)]).toEqual([
      before.replace(first, newest),
      PIXEL_2,
    ]);
    expect((await repo.run('gallery update')).stdout).toBe('Nothing was updated.\n');
  });

  test('fails when a scenario does', async () => {
    const { repo } = await pinned();
    const requests = [{ url: 'https://pixel.example/?e=Purchase' }];
    const steps = [{ load: 'https://shop.example/', expect: { requests } }];
    repo.write({ 'containers/shop.test.yaml': { scenarios: [{ name: 'a sale', steps }] } });
    const passing = await repo.run('test');
    expect(passing.code, passing.output).toBe(0);
    repo.pixel.release(PIXEL_2);
    const { code, stdout } = await repo.run('gallery update Pixel --dry-run');
    expect([code, stdout]).toEqual([1, expect.stringMatching(/✗ a sale[^]*e=PageView/)]);
  });

  test('reports a vendored file of another version, and keeps an edited one', async () => {
    const { repo, first } = await pinned();
    const newest = repo.pixel.release(PIXEL_2);
    repo.write({ [FILE]: repo.read(FILE).replace(first, newest) });
    expect(await repo.run('gallery outdated --exit-code')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(`does not belong to the pinned[^]*It is version ${first}`),
    });

    const edited = PIXEL_2.replace('?e=', '?ours=');
    repo.write({ [VENDORED]: edited });
    expect(await repo.run('gallery update')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('differs in its code.'),
    });
    expect(repo.read(VENDORED)).toBe(edited);
    await repo.run('gallery update --force');
    expect(repo.read(VENDORED)).toBe(PIXEL_2);
  });

  test('pins `latest` in the base that markets share, and leaves modified code alone', async () => {
    const gallery = { owner: 'example', repository: 'pixel', version: 'latest' };
    const repo = project({
      'base.json': { templates: [{ name: 'Pixel', gallery }] },
      [FILE]: { base: '../base.json', containers: [{ id: 'GTM-DE' }, { id: 'GTM-FR' }] },
    });
    const version = offerPixel(repo);
    expect((await repo.run('gallery update')).stdout.match(/latest →/g)).toHaveLength(1);
    const updated = JSON.parse(repo.read('base.json'));
    expect(updated.templates).toEqual([
      { name: 'Pixel', gallery: { ...gallery, version }, file: 'base/templates/pixel.tpl' },
    ]);

    updated.templates[0].gallery.isModified = true;
    repo.write({ 'base.json': updated });
    repo.pixel.release(PIXEL_2);
    expect((await repo.run('gallery update')).stderr).toContain('would drop your changes');
    expect(repo.read('base/templates/pixel.tpl')).toBe(PIXEL_1);
    expect((await repo.run('gallery update Pixle')).stderr).toContain('Did you mean "Pixel"?');
  });
});

test("plan warns of a vendored file that GTM's own copy contradicts", async () => {
  const pin = { owner: 'example', repository: 'pixel' };
  const gallery = [{ ...pin, version: 'aaaaaaa', templateData: PIXEL_1 }];
  const pinnedTo = (version, text) => ({
    [FILE]: {
      container: 'GTM-AAAAAAA',
      templates: [{ name: 'Pixel', gallery: { ...pin, version }, file: 'pixel.tpl' }],
    },
    'containers/pixel.tpl': text,
  });
  const gtm = await gtmProject(pinnedTo('aaaaaaa', PIXEL_1), { gallery });
  async function plan(version, text) {
    gtm.write(pinnedTo(version, text));
    return (await gtm.run('plan')).output;
  }
  await gtm.deploy();

  expect(await plan('aaaaaaa', PIXEL_1)).not.toContain('warning');
  expect(await plan('bbbbbbb', PIXEL_2)).not.toContain('The file of');
  expect(await plan('aaaaaaa', PIXEL_2)).toContain('differs from the pinned version in its');
  expect(await plan('bbbbbbb', PIXEL_1)).toContain('is still that of version aaaaaaa');
});
