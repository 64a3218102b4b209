/** What we know about GTM's own tag, variable, trigger and client types. Others pass through. */
import type { Entity, Kind, ScalarType } from './entity.js';
import { own } from './objects.js';
import { CONFIGS } from './types/configs.js';
import { CLIENTS, TRANSFORMATIONS } from './types/server.js';
import { TAGS } from './types/tags.js';
import { TRIGGERS } from './types/triggers.js';
import type { TypeInfo, Types } from './types/type-info.js';
import { VARIABLES } from './types/variables.js';

export const TYPES: Partial<Record<Kind, Types>> = {
  tag: TAGS,
  variable: VARIABLES,
  trigger: TRIGGERS,
  client: CLIENTS,
  transformation: TRANSFORMATIONS,
  gtagConfig: CONFIGS,
};

type Typed = Pick<Entity, 'kind' | 'type'>;

export function typeInfo({ kind, type }: Typed): TypeInfo | undefined {
  return type === undefined ? undefined : own(TYPES[kind], type);
}

/** GTM's code for a readable type name; any other text is taken to be a code. */
export function typeCode(kind: Kind, name: string): string {
  const types = TYPES[kind] ?? {};
  return Object.keys(types).find((code) => types[code]?.alias === name) ?? name;
}

export function typeName(entity: Typed): string | undefined {
  return typeInfo(entity)?.alias ?? entity.type;
}

export function typeAliases(kind: Kind): string[] {
  return Object.entries(TYPES[kind] ?? {}).map(([code, { alias }]) => alias ?? code);
}

/** The type that GTM expects of a scalar parameter. */
export function expectedType(info: TypeInfo | undefined, key: string): ScalarType | undefined {
  if (info?.text?.includes(key)) return 'template';
  if (info?.off?.includes(key) || info?.flags?.includes(key)) return 'boolean';
  return own(info?.typed, key);
}

/** Every parameter key that the catalogue lists for a type. */
export function knownKeys(info: TypeInfo): string[] {
  const { text = [], off = [], flags = [], lists = [], typed = {}, tables = {} } = info;
  return [...text, ...off, ...flags, ...lists, ...Object.keys(typed), ...Object.keys(tables)];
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
  const id = typeInfo(entity)?.text?.includes('conversionId') && entity.parameter?.conversionId;
  if (!id || id.type !== 'template' || !/^AW-\d+$/i.test(id.value)) return entity;
  const conversionId = { ...id, value: id.value.slice(3) };
  return { ...entity, parameter: { ...entity.parameter, conversionId } };
}
