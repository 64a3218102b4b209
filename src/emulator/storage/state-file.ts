/**
 * One container as JSON. Versions and workspaces share most of their entities, so each entity is
 * written once, in `entities`, and they list positions in it.
 */
import { z } from 'zod';
import { containerIdOf, type Container } from '../state/container.js';
import { IndexedContents, type Contents } from '../state/contents.js';
import { byKind, idOf, kinds, memoise, type Entity } from '../state/entity.js';

const FORMAT = 1;

const contents = z.partialRecord(z.enum(kinds), z.array(z.int()));
const described = { id: z.string(), description: z.string().optional(), fingerprint: z.string() };

const fileSchema = z.object({
  format: z.literal(FORMAT),
  name: z.string(),
  usageContext: z.string(),
  premium: z.boolean(),
  last: z.record(z.enum(['entity', 'workspace', 'environment', 'fingerprint']), z.number()),
  latestId: z.string(),
  liveId: z.string().optional(),
  submitted: z.array(z.string()),
  environments: z.array(z.looseObject({ environmentId: z.string(), fingerprint: z.string() })),
  versions: z.array(
    z.object({
      ...described,
      name: z.string().optional(),
      deleted: z.boolean().optional(),
      contents,
    }),
  ),
  workspaces: z.array(
    z.object({
      ...described,
      name: z.string(),
      baseId: z.string(),
      contents,
      conflicts: z.array(
        z.object({
          kind: z.enum(kinds),
          entity: z.int(),
          status: z.enum(['added', 'updated', 'deleted']),
        }),
      ),
      lateDestinations: z.array(z.string()),
    }),
  ),
  entities: z.array(z.custom<Entity>((value) => typeof value === 'object' && value !== null)),
});

const byId = <T extends { id: string }>(items: T[]) => new Map(items.map((one) => [one.id, one]));
const jsonOf = memoise((entity: Entity) => JSON.stringify(entity));

export function serialise(container: Container): string {
  const pool = new Map<Entity, number>();
  function position(entity: Entity): number {
    const at = pool.get(entity) ?? pool.size;
    pool.set(entity, at);
    return at;
  }
  const pack = (contents: Contents) => byKind((kind) => [...contents[kind].values()].map(position));

  const { name, usageContext, premium, last, latestId, liveId, submitted } = container;
  const head = JSON.stringify({
    format: FORMAT,
    ...{ name, usageContext, premium, last, latestId, liveId, submitted },
    environments: [...container.environments.values()],
    versions: [...container.versions.values()].map((v) => ({ ...v, contents: pack(v.contents) })),
    workspaces: [...container.workspaces.values()].map(({ entities, conflicts, ...workspace }) => ({
      ...workspace,
      contents: pack(entities.contents),
      conflicts: conflicts.map((change) => ({ ...change, entity: position(change.entity) })),
    })),
  } satisfies Omit<z.input<typeof fileSchema>, 'entities'>);
  return `${head.slice(0, -1)},"entities":[\n${[...pool.keys()].map(jsonOf).join(',\n')}\n]}\n`;
}

export function deserialise(publicId: string, file: string, text: string): Container {
  const corrupt = () =>
    new Error(
      `The emulator's state file ${file} is corrupt. Restore it, or delete it to start ${publicId} afresh.`,
    );
  let json: { format?: unknown } | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch {
    throw corrupt();
  }
  if (typeof json?.format === 'number' && json.format > FORMAT) {
    throw new Error(
      `The emulator's state file ${file} has format ${json.format}, from a newer gtmctl. Upgrade gtmctl, or delete the file to start ${publicId} afresh.`,
    );
  }
  const stored = fileSchema.safeParse(json).data;
  if (!stored) throw corrupt();

  const { name, usageContext, premium, last, latestId, liveId, submitted } = stored;
  function entityAt(position: number): Entity {
    const entity = stored?.entities[position];
    if (!entity) throw corrupt();
    return entity;
  }
  const unpack = (packed: z.output<typeof contents>): Contents =>
    byKind((kind) => new Map(packed[kind]?.map(entityAt).map((e) => [idOf(kind, e), e])));

  const versions = byId(stored.versions.map((one) => ({ ...one, contents: unpack(one.contents) })));
  const needed = [latestId, liveId ?? latestId, ...stored.workspaces.map(({ baseId }) => baseId)];
  if (!needed.every((id) => versions.has(id))) throw corrupt();
  return {
    publicId,
    id: containerIdOf(publicId),
    ...{ name, usageContext, premium, last, latestId, liveId, submitted, versions },
    environments: new Map(stored.environments.map((item) => [item.environmentId, item])),
    workspaces: byId(
      stored.workspaces.map(({ contents, conflicts, ...workspace }) => ({
        ...workspace,
        entities: new IndexedContents(unpack(contents)),
        conflicts: conflicts.map((change) => ({ ...change, entity: entityAt(change.entity) })),
      })),
    ),
  };
}
