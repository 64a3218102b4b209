/** The file that the GTM UI exports and imports: a container version, with enums in UPPER_SNAKE. */
import { keyOf, ofKind, type Entities, type Entity, type Key } from '../model/entity.js';
import { KIND_NAMES, KINDS, label } from '../model/kinds.js';
import { error, UserError, type Problem } from '../model/problem.js';
import { isObject, mapValues, objectsIn } from '../model/objects.js';
import { referencesOf } from '../model/references.js';
import { parsePath, type Target } from '../model/target.js';
import { parseTemplate } from '../model/template.js';
import { templateType, text, type Wire } from './wire/wire.js';
import { writeEntity, type Ids } from './wire/write.js';

/** No export of GTM's has this path. GTM gives what it imports the ids of the container that it lands in. */
const OWN_PATH = 'accounts/0/containers/0/versions/0';
const LISTS = KIND_NAMES.map((kind) => KINDS[kind].api);
const ENUMS = ['tagFiringOption', 'consentStatus', 'caseConversionType', 'convertToNumber'];
/** What the UI writes on every entity of a kind, so that its import sees no change in them. */
const UI_DEFAULTS: Partial<Record<Entity['kind'], Wire>> = {
  tag: {
    tagFiringOption: 'oncePerEvent',
    monitoringMetadata: { type: 'map' },
    consentSettings: { consentStatus: 'notSet' },
  },
  variable: { formatValue: {} },
};

/** The container version in a UI export or an API response. Undefined for other data. */
export function versionIn(data: unknown): Wire | undefined {
  if (!isObject(data)) return undefined;
  if (isObject(data.containerVersion)) return data.containerVersion;
  const isVersion =
    'containerVersionId' in data ||
    isObject(data.container) ||
    ('containerId' in data && LISTS.some((list) => list in data));
  return isVersion ? data : listsIn(data);
}

/** The replies of a workspace's `list` methods, saved in one file as `tag` or `tags` and so on. */
function listsIn(data: Wire): Wire | undefined {
  if (['container', 'containers', 'base'].some((key) => key in data)) return undefined;
  const version = Object.fromEntries(
    Object.entries(data).map(([key, value]) => {
      const kind = KIND_NAMES.find((one) => [KINDS[one].api, KINDS[one].list].includes(key));
      if (!kind) return [key, value];
      const { api } = KINDS[kind];
      return [api, isObject(value) ? (value[kind] ?? value[api] ?? []) : value];
    }),
  );
  // No entity of a definition says which container it is in.
  const entities = LISTS.flatMap((list) => objectsIn(version[list]));
  if (entities.length === 0 || !entities.every((one) => 'containerId' in one)) return undefined;
  const isServer = ['client', 'transformation'].some((list) => objectsIn(version[list]).length > 0);
  return { ...version, container: { usageContext: [isServer ? 'server' : 'web'] } };
}

/** The parts of a version that reading it passes over, in words. */
export function unreadParts(version: Wire): string[] {
  return Object.entries(version).flatMap(([key, value]) => {
    if (!LISTS.includes(key))
      return Array.isArray(value) && value.length > 0 ? [`the unknown list "${key}"`] : [];
    const isList = value === null || (Array.isArray(value) && value.every(isObject));
    return isList ? [] : [`what is not a list of entities in "${key}"`];
  });
}

/** Whether `exportFile` wrote this version. */
export function isOwnExport(version: Wire | undefined): boolean {
  return text(version?.path) === OWN_PATH;
}

const upperSnake = (value: string) => value.replace(/[A-Z]|(?<=Sdk)\d/g, '_$&').toUpperCase();

/** Below an entity, `type` is always an enum: that of a parameter or a condition. */
function withUiEnums(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return value.map((item) => withUiEnums(item, ''));
  if (isObject(value)) return mapValues(value, withUiEnums);
  return typeof value === 'string' && (key === 'type' || ENUMS.includes(key))
    ? upperSnake(value)
    : value;
}

function numbered(entities: Entities): Map<Key, string> {
  // A reference that dangles must not come to point at something.
  const taken = new Set([...entities.values()].flatMap(referencesOf).map(({ name }) => name));
  const ids = new Map<Key, string>();
  let id = 0;
  for (const [key, { kind }] of entities) {
    if (!KINDS[kind].idField) continue;
    do id++;
    while (taken.has(`missing:${id}`));
    ids.set(key, String(id));
  }
  return ids;
}

function* unwritable(target: Target): Generator<Problem> {
  for (const [key, entity] of target.entities) {
    if (entity.kind === 'template' && entity.templateData === undefined) {
      const hint = "Save the template's .tpl file from the gallery, and name it with `file:`.";
      yield error(`An export needs the code of the ${label(entity)}.`, hint, target.locate(key));
    }
    for (const reference of referencesOf(entity)) {
      const { kind, name, path } = reference;
      if (
        !KINDS[kind].referencedById ||
        name.startsWith('missing:') ||
        target.entities.has(`${kind}:${name}`)
      )
        continue;
      yield error(
        `The ${label(entity)} uses the ${label(reference)}, which an export can only name by its id in the file.`,
        `Add it to \`${KINDS[kind].list}\`.`,
        target.locate(key, path),
      );
    }
  }
}

/** GTM's id for a gallery template. A definition may lack it, but GTM's copy of the code has it too. */
function galleryReferenceOf({ gallery, templateData = '' }: Entity): Wire | undefined {
  if (!gallery) return undefined;
  const inCode = /^cvt_([A-Z0-9]+)$/.exec(text(parseTemplate(templateData).info.id) ?? '')?.[1];
  const galleryTemplateId = gallery.galleryTemplateId ?? inCode;
  return { host: 'github.com', ...gallery, ...(galleryTemplateId && { galleryTemplateId }) };
}

function exportEntity(entity: Entity, id: string | undefined, ids: Ids, owner: Wire): Wire {
  const { kind, gallery, templateData } = entity;
  const body = writeEntity(entity, ids);
  const isEnumType = kind === 'trigger' || kind === 'builtInVariable';
  return {
    ...owner,
    ...(id && { [KINDS[kind].idField ?? '']: id }),
    ...mapValues({ ...body, ...UI_DEFAULTS[kind], ...body }, (value, key) =>
      key === 'type' && !isEnumType ? value : withUiEnums(value, key),
    ),
    // The gallery's signature covers the text, so its display name stays as it is.
    ...(gallery && { templateData, galleryReference: galleryReferenceOf(entity) }),
    ...(id && { fingerprint: '0' }),
  };
}

/** `entities` are the target's, with their secrets filled in. */
export function exportFile(target: Target, entities: Entities, time: Date): Wire {
  const problems = [...unwritable(target)];
  if (problems.length > 0) throw new UserError(problems);
  const owner = parsePath(target.path) ?? { accountId: '0', containerId: '0' };
  const numbers = numbered(entities);
  const types = new Map(
    ofKind(entities, 'template').map((one) => {
      const [templateId, galleryReference] = [numbers.get(keyOf(one)), galleryReferenceOf(one)];
      return [one.name, templateType({ ...owner, templateId, galleryReference })];
    }),
  );
  const ids: Ids = {
    usageContext: target.usageContext,
    of(kind, name) {
      return kind === 'template' ? types.get(name) : numbers.get(`${kind}:${name}`);
    },
  };
  const lists = KIND_NAMES.map((kind) => {
    const list = ofKind(entities, kind).map((one) =>
      exportEntity(one, numbers.get(keyOf(one)), ids, owner),
    );
    return [KINDS[kind].api, list] as const;
  });
  return {
    exportFormatVersion: 2,
    exportTime: time.toISOString().slice(0, 19).replace('T', ' '),
    containerVersion: {
      path: OWN_PATH,
      ...owner,
      containerVersionId: '0',
      container: {
        path: `accounts/${owner.accountId}/containers/${owner.containerId}`,
        ...owner,
        name: target.name ?? target.id ?? 'Container',
        publicId: target.id ?? '',
        usageContext: [upperSnake(target.usageContext)],
        fingerprint: '0',
      },
      ...Object.fromEntries(lists.filter(([, list]) => list.length > 0)),
      fingerprint: '0',
    },
  };
}
