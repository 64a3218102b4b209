import {
  addVersion,
  builtInVariable,
  ensureWorkspace,
  nextFingerprint,
  nextId,
  storedIn,
  type Container,
} from '../state/container.js';
import { emptyContents } from '../state/contents.js';
import { decode } from '../http/decode.js';
import { idOf, kinds, KINDS, type Entity, type Kind } from '../state/entity.js';
import type { GalleryTemplate } from '../options.js';
import { templateType } from '../templates/template.js';

type Seed = Partial<Record<Kind, Entity[]>> & {
  name?: string;
  description?: string;
  container?: { name?: string; usageContext?: string[]; enabledBuiltInVariable?: string[] };
};

export const readSeed = (version: object) => decode<Seed>('ContainerVersion', version, 'version');

export function galleryIn(seed: Seed): GalleryTemplate[] {
  return (seed.customTemplate ?? []).flatMap(({ galleryReference, templateData }) => {
    const { owner, repository, version = '', galleryTemplateId } = galleryReference ?? {};
    if (!owner || !repository || !templateData) return [];
    return [{ owner, repository, version, templateData, galleryTemplateId }];
  });
}

/** A template's type contains its container's id, so replace the old id with this one. */
function withLocalTemplateTypes(container: Container, seed: Seed): Seed {
  const types = new Map(
    seed.customTemplate?.map((template) => [
      idOf('customTemplate', template),
      templateType(storedIn(container, template)),
    ]),
  );
  return JSON.parse(JSON.stringify(seed), (_, value: unknown) => {
    const templateId = typeof value === 'string' && /^cvt_[^_\s]*_(\d+)$/.exec(value)?.[1];
    return (templateId && types.get(templateId)) || value;
  }) as Seed;
}

export function storeSeed(container: Container, given: Seed, publish: boolean): void {
  const seed = withLocalTemplateTypes(container, given);
  // Exports of 2015 list their built-in variables on the container.
  seed.builtInVariable ??= seed.container?.enabledBuiltInVariable?.map((type) => ({
    type: decode<string>('BuiltInVariableType', type, 'type'),
  }));
  for (const kind of kinds) {
    for (const entity of seed[kind] ?? []) {
      container.last.entity = Math.max(container.last.entity, Number(idOf(kind, entity)) || 0);
    }
  }

  const contents = emptyContents();
  for (const kind of kinds) {
    for (const original of seed[kind] ?? []) {
      const id = idOf(kind, original) || nextId(container, 'entity');
      const missing =
        kind === 'builtInVariable'
          ? builtInVariable(container, id)
          : { [KINDS[kind].id]: id, fingerprint: nextFingerprint(container) };
      contents[kind].set(id, storedIn(container, { ...missing, ...original }));
    }
  }

  const { name, description } = seed;
  const { id } = addVersion(container, { name, description, contents });
  if (publish) container.liveId = id;
  container.name = seed.container?.name ?? container.name;
  container.premium ||= contents.zone.size > 0;
  ensureWorkspace(container);
}
