import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { tagmanager_v2 } from '@googleapis/tagmanager';
import { describe, expect, test } from 'vitest';
import { startEmulator } from '../../src/emulator/index.js';
import { client, emulate, ID, type Change } from './client.js';
import { added, typed } from './entities.js';

type Version = tagmanager_v2.Schema$ContainerVersion;

const folder = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');
const files = folder ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
const KINDS = ['folder', 'variable', 'trigger', 'tag', 'client', 'transformation'] as const;

// These name a tag or a variable that they do not hold.
const MISSING_TAG: Record<string, string> = {
  'ololabs__serve-all.json': 'GA4',
};
const MISSING_VARIABLE = ['Bounteous-Inc__youtube-2015.json'];

/** The export as the API shows it. Old fields are kept, so it is not checked against discovery. */
async function seeded(original: object): Promise<Version> {
  const emulator = await startEmulator();
  try {
    emulator.seed(ID, original);
    const { containers } = client(emulator.url).accounts;
    const parent = (await containers.lookup({ tagId: ID })).data.path!;
    return (await containers.versions.live({ parent })).data;
  } finally {
    await emulator.close();
  }
}

/** Every entity as an addition, with `new_N` for each id and the new templates' types. */
function additions(version: Version, types: Map<string, string>): Change[] {
  const ids = new Map<string, string>();
  const idFor = (kind: string, id: string) => {
    if (id.startsWith('21474795')) return id;
    if (!ids.has(kind + id)) ids.set(kind + id, `new_${ids.size + 1}`);
    return ids.get(kind + id);
  };
  return KINDS.flatMap((kind) =>
    (version[kind] ?? []).map((entity) => {
      const body = JSON.parse(JSON.stringify(entity), function (key, value) {
        if (key === `${kind}Id`) return idFor(kind, value);
        if (key === 'parentFolderId') return idFor('folder', value);
        if (key === 'value' && this.type === 'triggerReference') return idFor('trigger', value);
        if (/ingTriggerId$/.test(key)) return value.map((id: string) => idFor('trigger', id));
        return key === 'type' ? (types.get(value) ?? value) : value;
      });
      return added({ [kind]: body });
    }),
  );
}

function parametersIn(version: Version) {
  const lines = KINDS.flatMap((kind) =>
    ((version[kind] ?? []) as tagmanager_v2.Schema$Trigger[]).flatMap((entity) => [
      `${kind} ${entity.name} ${JSON.stringify([entity.filter, entity.autoEventFilter])}`,
      ...(entity.parameter ?? [])
        .filter(({ key }) => key !== 'triggerIds')
        .map((parameter) => `${kind} ${entity.name} ${JSON.stringify(parameter)}`),
    ]),
  );
  return lines.sort();
}

describe.skipIf(!folder)('a real container', () => {
  test('is in the corpus', () => expect(files).not.toEqual([]));

  test.each(files)('%s is written through the API with nothing lost', async (file) => {
    const json = JSON.parse(readFileSync(join(folder!, file), 'utf8'));
    const source = await seeded(json.containerVersion ?? json);
    const { emulator, open } = await emulate({
      autoCreate: () => source.container!.usageContext![0],
      switches: { serverAdded: 'off', refuseUnknownTypes: true, bulkChecks: 'finalState' },
    });
    emulator.seed('GTM-GALLERY', { customTemplate: source.customTemplate });
    emulator.seed('GTM-EMPTY', {});
    const work = await open('Copy', 'GTM-EMPTY');

    const types = new Map<string, string>();
    const typeOf = (t: tagmanager_v2.Schema$CustomTemplate) =>
      `cvt_${t.galleryReference?.galleryTemplateId ?? `${t.containerId}_${t.templateId}`}`;
    for (const template of source.customTemplate ?? []) {
      const { owner, repository, version } = template.galleryReference ?? {};
      const imported =
        owner &&
        (await work.workspaces.templates.import_from_gallery({
          parent: work.path,
          galleryOwner: owner,
          galleryRepository: repository!,
          gallerySha: version!,
          acknowledgePermissions: true,
        }));
      types.set(typeOf(template), typeOf(imported ? imported.data : await work.template(template)));
    }
    await work.enable(...(source.builtInVariable ?? []).map(({ type }) => type!));
    const missing = MISSING_TAG[file];
    if (missing) await work.tag(typed(missing, 'gaawc', { measurementId: 'G-1' }));
    await work.bulk(...additions(source, types));

    const { compilerError, containerVersion } = await work.preview();
    const copy = { ...containerVersion, tag: containerVersion!.tag?.slice(missing ? 1 : 0) };
    expect(parametersIn(copy)).toEqual(parametersIn(source));
    expect(copy.builtInVariable?.map(({ name }) => name) ?? []).toEqual(
      source.builtInVariable?.map(({ name }) => name) ?? [],
    );
    expect(compilerError ?? false).toBe(MISSING_VARIABLE.includes(file));
  });
});
