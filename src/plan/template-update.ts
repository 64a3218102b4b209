/** What another version of a template means for those who use it. */
import type { Entity, Kind } from '../model/entity.js';
import { own } from '../model/objects.js';
import { isScalar } from '../model/parameter.js';
import type { ParameterInfo } from '../model/types/parameter-info.js';
import { templateInfo } from '../model/types/template-info.js';
import { templateLeaves } from './template-leaves.js';

export type FieldChange = { field: string } & (
  | { change: 'removed' }
  | { change: 'choiceRemoved'; value: string }
  | { change: 'default'; isSet: boolean; before?: string; after?: string }
  | { change: 'added'; after: string }
);

export interface AffectedEntity {
  kind: Kind;
  name: string;
  fields: FieldChange[];
}

type Fields = ReadonlyMap<string, ParameterInfo>;

const templateOf = (templateData: string): Entity => ({ kind: 'template', name: '', templateData });

function fieldsOf(text: string): Fields {
  const parameters = templateInfo(templateOf(text))?.parameters ?? [];
  return new Map(parameters.map((field) => [field.key, field]));
}

/** A checkbox that is off is the same as one with no default. */
const defaultOf = (field: ParameterInfo) => (field.default === 'false' ? undefined : field.default);

function* changesIn(
  { parameter = {} }: Entity,
  before: Fields,
  after: Fields,
): Generator<FieldChange> {
  for (const [field, value] of Object.entries(parameter)) {
    const now = after.get(field);
    if (!now) yield { field, change: 'removed' };
    else if (isScalar(value)) {
      const isOffered = (one?: ParameterInfo) => one?.choices?.includes(value.value);
      if (isOffered(before.get(field)) && isOffered(now) === false)
        yield { field, change: 'choiceRemoved', value: value.value };
    } else if (value.type === 'list' && now.columns) {
      const columns = value.list.flatMap((row) => (row.type === 'map' ? Object.keys(row.map) : []));
      for (const column of new Set(columns))
        if (!now.columns.some(({ key }) => key === column))
          yield { field: `${field}.${column}`, change: 'removed' };
    }
  }
  // With no old version to compare with, every default would look new.
  for (const [field, now] of before.size > 0 ? after : []) {
    const [was, isSet] = [before.get(field), own(parameter, field) !== undefined];
    const next = defaultOf(now);
    if (was && defaultOf(was) !== next)
      yield { field, change: 'default', isSet, before: defaultOf(was), after: next };
    if (!was && !isSet && next) yield { field, change: 'added', after: next };
  }
}

/** `before` and `after` are the template's texts, and `users` its tags, variables or clients. */
export function affectedEntities(
  users: readonly Entity[],
  before: string,
  after: string,
): AffectedEntity[] {
  const [was, now] = [fieldsOf(before), fieldsOf(after)];
  const all = users.map((user) => ({
    kind: user.kind,
    name: user.name,
    fields: [...changesIn(user, was, now)],
  }));
  // Containers that share a base have the same users.
  const distinct = new Map(all.map((one) => [JSON.stringify(one), one]));
  return [...distinct.values()].filter(({ fields }) => fields.length > 0);
}

const leavesOf = (text: string) => [...templateLeaves(templateOf(text))];

/** What `after` may do and `before` may not, by permission. */
export function newPermissions(before: string, after: string): { id: string; grants: string[] }[] {
  const permissions = (text: string) =>
    leavesOf(text).flatMap(({ path: [section, id = ''], value }) =>
      section === 'permissions' ? { id, grants: [value].flat() } : [],
    );
  const old = permissions(before);
  return permissions(after).flatMap(({ id, grants }) => {
    const had = old.find((one) => one.id === id)?.grants;
    const added = grants.filter((grant) => grant !== 'granted' && !had?.includes(grant));
    return had && added.length === 0 ? [] : { id, grants: added };
  });
}

/** The sections in which two texts differ, apart from what GTM rewrites in the copy that it holds. */
export function differingParts(a: string, b: string): string[] {
  const partsOf = (text: string) =>
    leavesOf(text)
      .filter(({ isDefault }) => !isDefault)
      .map(({ path, value }) => ({
        part: path[0] ?? '',
        id: JSON.stringify([path, [value].flat().sort()]),
      }));
  const all = [...partsOf(a), ...partsOf(b)];
  const unpaired = all.filter((one) => !all.some((other) => other !== one && other.id === one.id));
  return [...new Set(unpaired.map(({ part }) => part))];
}
