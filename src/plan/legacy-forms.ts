/**
 * GTM may store a legacy GA4 tag in its current form. Sending the legacy form again would never
 * change that, so once the current form is live, the definition is read in that form too.
 */
import { knownKeys, typeInfo } from '../model/catalogue.js';
import type { Entity, Parameter } from '../model/entity.js';
import { own } from '../model/objects.js';

/** By legacy tag type: the type that GTM stores, and the parameter that it renames. */
const CONVERSIONS: Record<string, { type: string; from: string; to: string }> = {
  gaawc: { type: 'googtag', from: 'measurementId', to: 'tagId' },
  gaawe: { type: 'gaawe', from: 'eventParameters', to: 'eventSettingsTable' },
};
const COLUMNS: Record<string, string> = { name: 'parameter', value: 'parameterValue' };

const renameKeys = <T>(values: Readonly<Record<string, T>>, names: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [own(names, key) ?? key, value]));

function renameColumns(parameter: Parameter): Parameter {
  if (parameter.type === 'list') return { ...parameter, list: parameter.list.map(renameColumns) };
  if (parameter.type !== 'map') return parameter;
  return { ...parameter, map: renameKeys(parameter.map, COLUMNS) };
}

/** `desired` itself, unless `live` is its converted form and converting loses no setting. */
export function convertLike(desired: Entity, live: Entity | undefined): Entity {
  const conversion = desired.kind === 'tag' && own(CONVERSIONS, desired.type ?? '');
  if (!conversion || live?.type !== conversion.type) return desired;
  const { type, from, to } = conversion;
  if (!own(live.parameter, to) || own(live.parameter, from)) return desired;
  const { [from]: legacy, ...parameter } = desired.parameter ?? {};
  if (legacy && own(parameter, to)) return desired;
  if (legacy) parameter[to] = renameColumns(legacy);
  else if (type === desired.type) return desired;

  // The new type would ignore a setting that only the old one has.
  const info = typeInfo(live);
  const isKept = (key: string) =>
    !info?.complete || knownKeys(info).includes(key) || own(live.parameter, key);
  return Object.keys(parameter).every(isKept) ? { ...desired, type, parameter } : desired;
}

/** Where a dotted field path is after conversion. */
export const convertPath = (path: string) =>
  path.replace(/(?<=^parameter\.)\w+/, (key) => {
    return Object.values(CONVERSIONS).find(({ from }) => from === key)?.to ?? key;
  });
