import { expect, it } from 'vitest';
import { templateText } from '../support/definitions.js';
import { findings, tag, validate } from './support.js';

const TEXT = templateText('P');
const SERVER = TEXT.replace('"WEB"', '"SERVER"').replace('WEB_TEMPLATE', 'SERVER');
const gallery = { owner: 'acme', repository: 'pixel', version: 'ab12cd3' };

async function problemsOf(text, template = {}, definition = {}) {
  const { problems } = await validate(
    {
      templates: [{ name: 'P', file: 'p.tpl', ...template }],
      tags: [tag('T', { type: undefined, template: 'P', parameter: undefined })],
      ...definition,
    },
    { 'containers/p.tpl': text },
  );
  return problems.map(({ severity, message }) => `${severity}: ${message}`);
}

it.each([
  [TEXT.replace('WEB_TEMPLATE', 'WEB'), /^error: .*unknown section ___SANDBOXED_JS_FOR_WEB___/],
  [TEXT.replace('PARAMETERS', 'PARAMETER'), /^error: .*unknown section/],
  [`${TEXT}\n___TEMPLATE_PARAMETERS___\n\n[]`, /^error: .*a second ___TEMPLATE_PARAMETERS___/],
  [`${TEXT}\n___WEB_PERMISSIONS___\n\n[{]`, /^error: .*invalid JSON in ___WEB_PERMISSIONS___/],
  [`${TEXT}\n___WEB_PERMISSIONS___\n\n{}`, /^error: .*not a list of objects/],
  [`${TEXT}\n___TESTS___\n\nscenarios: 1`, /^error: .*broken ___TESTS___/],
  [TEXT.replace('"TAG"', '"VARIABLE"'), /^error: .*unknown type "VARIABLE"/],
  [TEXT.replace('"TAG"', '"MACRO"'), /^error: .*which makes variables/],
  [TEXT.replace('WEB_TEMPLATE', 'SERVER'), /^error: .*is for web containers, but its code/],
  [TEXT.replace('"name"', 'name'), /^warning: .*not strict/],
  [TEXT.replace('true }]', 'true },]'), /^warning: .*not strict/],
  [templateText('P', '// data.gtmOnSuccess();'), /^warning: .*never calls/],
])('reports a broken template (%#)', async (text, expected) => {
  expect(await problemsOf(text)).toContainEqual(expect.stringMatching(expected));
});

it("leaves a vendor's unmodified template alone", async () => {
  const text = `${templateText('P', '')}\n___TESTS___\n\n: [`;
  expect(await problemsOf(text, { gallery })).toEqual([]);
});

it('takes a definition with only server templates for a server container', async () => {
  expect(await problemsOf(SERVER)).toEqual([]);
  expect(await problemsOf(TEXT, {}, { usageContext: 'server' })).toEqual([
    'error: The template "P" is for web containers, and this is a server container.',
  ]);
});

it.each(['main', 'HEAD', 'v1.2.0', '^2', 'refs/tags/x'])(
  'refuses the gallery version %s',
  async (version) => {
    expect(await problemsOf(TEXT, { gallery: { ...gallery, version } })).toEqual([
      `error: The template "P" has the gallery version "${version}", which is not a commit hash.`,
    ]);
  },
);

it.each(['v2', '3', 'production', 'ab12'])('warns of the gallery version %s', async (version) => {
  expect(await problemsOf(TEXT, { gallery: { ...gallery, version } })).toEqual([
    `warning: The template "P" has the gallery version "${version}", which is not a commit hash.`,
  ]);
});

it("warns of a vendored file that has another gallery template's id", async () => {
  const problemsWith = (id, more = {}) =>
    problemsOf(TEXT.replace('cvt_temp_public_id', id), {
      gallery: { ...gallery, galleryTemplateId: 'AB123', ...more },
    });
  expect(await problemsWith('cvt_ZZ999')).toEqual([
    'warning: The template "P" is pinned to the gallery template AB123, but its file is that of ZZ999.',
  ]);
  for (const id of ['cvt_AB123', 'cvt_temp_public_id', 'cvt_1234_5'])
    expect(await problemsWith(id)).toEqual([]);
  expect(await problemsWith('cvt_ZZ999', { isModified: true })).toEqual([]);
  expect(await problemsWith('cvt_ZZ999', { galleryTemplateId: undefined })).toEqual([]);
});

it("compares a template's permissions with the allowed hosts", async () => {
  const text = (string) => ({ type: 1, string });
  const permission = (publicId, key, value) => ({
    instance: { key: { publicId }, param: [{ key, value }] },
  });
  const permissions = [
    permission('inject_script', 'urls', {
      type: 2,
      listItem: [text('https://*.a.example/*'), text('https://b.example/')],
    }),
    permission('send_pixel', 'allowedUrls', text('any')),
  ];
  const definition = { templates: [{ name: 'P', file: 'p.tpl' }], rules: '../rules.yaml' };
  const files = {
    'containers/p.tpl': `${TEXT}\n___WEB_PERMISSIONS___\n\n${JSON.stringify(permissions)}`,
    'rules.yaml': { rules: { 'allowed-hosts': { hosts: ['*.a.example'] } } },
  };
  expect(await findings('allowed-hosts', definition, files)).toEqual([
    'The template "P" has permission to contact b.example, which is not an allowed host.',
    'The template "P" has permission to contact any host.',
  ]);
});
