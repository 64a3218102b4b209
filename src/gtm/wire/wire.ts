/** The API's JSON. It also comes from export files, so nothing about its shape is taken on trust. */
import type { Entity, Key, Kind } from '../../model/entity.js';
import { KINDS, SERVER_FIELDS } from '../../model/kinds.js';
import { isObject } from '../../model/objects.js';

export type Wire = Record<string, unknown>;

/** A container's entities, from a version, an export or a workspace. */
export interface Snapshot {
  entities: ReadonlyMap<Key, Entity>;
  /** Each entity as GTM holds it, with its id. */
  stored: ReadonlyMap<Key, Wire>;
  /** Template name → the `cvt_` type that stands for it. */
  templateTypes: ReadonlyMap<string, string>;
  /** What the model has no place for, in words. An import must not lose it silently. */
  leftOut: string[];
}

export function text(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : undefined;
}

/** A built-in variable has no id, and goes by its type. */
export function idOf(kind: Kind, wire: Wire): string | undefined {
  return text(wire[KINDS[kind].idField ?? 'type']);
}

/** The fields of a stored entity that neither the model nor the server owns. */
export function unknownFields(kind: Kind, wire: Wire): string[] {
  const { fields, idField } = KINDS[kind];
  const known = [
    'name',
    'type',
    idField,
    ...SERVER_FIELDS,
    ...Object.entries(fields).map(([name, { api }]) => api ?? name),
  ];
  return Object.keys(wire).filter((key) => wire[key] !== null && !known.includes(key));
}

/** The type that tags and variables of a stored template have. No field of the API holds it. */
export function templateType(template: Wire, containerId?: string): string {
  const galleryId =
    isObject(template.galleryReference) && text(template.galleryReference.galleryTemplateId);
  return galleryId
    ? `cvt_${galleryId}`
    : `cvt_${text(template.containerId) ?? containerId}_${text(template.templateId)}`;
}
