/**
 * What we know about GTM's own types of entity. Others pass through. The simulated page loads this
 * file too, so neither it nor its data may import a package.
 */
import type { Entity, Kind, ScalarType } from './entity.js';
import { getOrAdd, own } from './objects.js';
import { CONFIGS } from './types/configs.js';
import { CLIENTS, TRANSFORMATIONS } from './types/server.js';
import { ADS_TAGS } from './types/tags/ads.js';
import { ANALYTICS_TAGS } from './types/tags/analytics.js';
import { OTHER_TAGS } from './types/tags/others.js';
import { SERVER_TAGS } from './types/tags/server.js';
import { TRIGGERS } from './types/triggers.js';
import { infoOf, type TypeInfo, type Types, type TypeSpec } from './types/type-info.js';
import { VARIABLES } from './types/variables.js';

/** Where two types have one name in the UI, it means the first. */
export const TYPES: Partial<Record<Kind, Types>> = {
  tag: { ...ANALYTICS_TAGS, ...ADS_TAGS, ...OTHER_TAGS, ...SERVER_TAGS },
  trigger: TRIGGERS,
  variable: VARIABLES,
  client: CLIENTS,
  transformation: TRANSFORMATIONS,
  gtagConfig: CONFIGS,
};

type Typed = Pick<Entity, 'kind' | 'type'>;

const infos = new Map<TypeSpec, TypeInfo>();

export function typeInfo({ kind, type }: Typed): TypeInfo | undefined {
  const spec = type === undefined ? undefined : own(TYPES[kind], type);
  return spec && (infos.get(spec) ?? getOrAdd(infos, spec, () => infoOf(spec)));
}

/** `Custom HTML`, `customHtml` and `CUSTOM_HTML` are the same words. */
export const wordsOf = (name: string) =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();

const indexes = new Map<Kind, Record<'byAlias' | 'byWords', Map<string, string>>>();

function indexOf(kind: Kind) {
  return getOrAdd(indexes, kind, () => {
    const types = Object.entries(TYPES[kind] ?? {}).reverse();
    return {
      byAlias: new Map(types.map(([code, { alias = code }]) => [alias, code])),
      byWords: new Map(
        types.flatMap(([code, { title, names = [] }]) =>
          [title, ...names].map((name) => [wordsOf(name), code]),
        ),
      ),
    };
  });
}

/** GTM's code for a readable type name, or for the UI's; any other text is taken to be a code. */
export function typeCode(kind: Kind, name: string): string {
  if (own(TYPES[kind], name)) return name;
  const { byAlias, byWords } = indexOf(kind);
  return byAlias.get(name) ?? byWords.get(wordsOf(name)) ?? name;
}

export function typeName({ kind, type }: Typed): string | undefined {
  return type === undefined ? undefined : (own(TYPES[kind], type)?.alias ?? type);
}

export function typeAliases(kind: Kind): string[] {
  return Object.entries(TYPES[kind] ?? {}).map(([code, { alias }]) => alias ?? code);
}

/** The type that GTM expects of a scalar parameter. */
export function expectedType(info: TypeInfo | undefined, key: string): ScalarType | undefined {
  const parameter = info?.byKey.get(key)?.[0];
  return !parameter || parameter.asWritten || parameter.type === 'list'
    ? undefined
    : parameter.type;
}

/** Every key that the type takes under `parameter`. */
export function knownKeys({ byKey }: TypeInfo): string[] {
  return [...byKey.keys()];
}

/** GTM creates these by itself beside a Google Analytics or Ads tag. */
export function isServerAdded({ kind, type = '' }: Typed): boolean {
  return (
    (kind === 'tag' && type.startsWith('dest_')) ||
    (kind === 'gtagConfig' && type.startsWith('ogt_'))
  );
}

/** Google Ads shows a conversion id as `AW-123`; GTM takes the digits. */
export function withBareConversionId(entity: Entity): Entity {
  const id = typeInfo(entity)?.text.includes('conversionId') && entity.parameter?.conversionId;
  if (!id || id.type !== 'template' || !/^AW-\d+$/i.test(id.value)) return entity;
  const conversionId = { ...id, value: id.value.slice(3) };
  return { ...entity, parameter: { ...entity.parameter, conversionId } };
}
