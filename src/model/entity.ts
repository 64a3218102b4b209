/**
 * What a container holds, whatever it was read from. An entity has no ids and no server-owned
 * fields, refers to others by name, and leaves out every field that has its default value.
 */

export type Kind =
  | 'builtInVariable'
  | 'folder'
  | 'template'
  | 'gtagConfig'
  | 'variable'
  | 'trigger'
  | 'client'
  | 'tag'
  | 'transformation'
  | 'zone';

export type ScalarType = 'template' | 'integer' | 'boolean' | 'tagReference' | 'triggerReference';

export interface ScalarParameter {
  type: ScalarType;
  /** Empty where the API leaves it out. A `triggerReference` holds the trigger's name. */
  value: string;
  isWeakReference?: true;
}

export type Parameter =
  ScalarParameter | { type: 'list'; list: Parameter[] } | { type: 'map'; map: ParameterMap };

export type ParameterMap = Record<string, Parameter>;

export interface Condition {
  /** The API's operator, such as `equals` or `matchRegex`. */
  type: string;
  /** The left side, as GTM holds it: `{{Page Path}}`. */
  arg0: string;
  arg1: string;
  negate?: true;
  ignoreCase?: true;
}

/** The consent types that a tag needs. Absent means "not set". */
export type Consent = 'notNeeded' | string[];

/** What a gallery version is, in full or shortened. */
export const COMMIT_HASH = /^[0-9a-f]{7,40}$/i;

/** What a gallery version never is: a branch, or a name or range from a package manager. */
export const MOVING_VERSION =
  /^(latest|newest|current|stable|next|release|head|main|master|trunk|dev|develop)$|[^\w-]/i;

export interface Gallery {
  owner: string;
  repository: string;
  version: string;
  /** The code differs from the gallery's, so `templateData` is deployed as well. */
  isModified?: true;
  /** Only carried along, for files that the GTM UI imports. */
  signature?: string;
  galleryTemplateId?: string;
}

/** The fields that code reads by name. The table of kinds lists them all. */
export interface Entity {
  kind: Kind;
  /** For a Google tag config, its type. */
  name: string;
  /** GTM's code for the type. Absent when `template` is set. */
  type?: string;
  template?: string;
  folder?: string;
  notes?: string;
  parameter?: ParameterMap;

  firingTriggers?: string[];
  blockingTriggers?: string[];
  setupTag?: { tagName: string; stopOnSetupFailure?: true };
  teardownTag?: { tagName: string; stopTeardownOnFailure?: true };
  consent?: Consent;
  paused?: true;
  liveOnly?: true;
  /** A parameter on tags, a number on clients. */
  priority?: Parameter | number;
  tagFiringOption?: 'unlimited' | 'oncePerLoad';
  scheduleStartMs?: string;
  scheduleEndMs?: string;
  monitoringMetadata?: Parameter;
  monitoringMetadataTagNameKey?: string;

  customEventFilter?: Condition[];
  filter?: Condition[];
  autoEventFilter?: Condition[];

  formatValue?: {
    caseConversionType?: 'lowercase' | 'uppercase';
    convertToNumber?: 'period' | 'comma' | 'automatic';
    convertToBoolean?: true;
    convertNullToValue?: Parameter;
    convertUndefinedToValue?: Parameter;
    convertTrueToValue?: Parameter;
    convertFalseToValue?: Parameter;
  };

  templateData?: string;
  gallery?: Gallery;

  [field: string]: unknown;
}

/** `tag:GA4 - purchase`: an entity's identity in a container. */
export type Key = `${Kind}:${string}`;

export type Entities = ReadonlyMap<Key, Entity>;

/** Steps from an entity down to one of its values: fields, parameter keys and list positions. */
export type Path = readonly (string | number)[];

export function keyOf({ kind, name, type }: Pick<Entity, 'kind' | 'name' | 'type'>): Key {
  // GTM names built-in variables itself; their type is what we control.
  return `${kind}:${kind === 'builtInVariable' ? (type ?? name) : name}`;
}

export function entitiesOf(entities: Iterable<Entity>): Map<Key, Entity> {
  return new Map(Array.from(entities, (entity) => [keyOf(entity), entity]));
}

export function conditionsOf(entity: Entity): { condition: Condition; path: Path }[] {
  return (['customEventFilter', 'filter', 'autoEventFilter'] as const).flatMap((field) =>
    (entity[field] ?? []).map((condition, index) => ({ condition, path: [field, index] })),
  );
}

export function ofKind(entities: Entities, kind: Kind): Entity[] {
  return [...entities.values()].filter((entity) => entity.kind === kind);
}

/**
 * A twin is a second entity with the same name, which a sync or GTM itself can leave in a
 * workspace. It is read under a name that no entity can have, so that both appear in a plan.
 */
export const duplicateEntityName = (name: string, id = '') => `${name} (duplicate, id: ${id})`;

/** The key of the entity that this one is a twin of. */
export function duplicateOf(key: Key): Key | undefined {
  return /^(.*) \(duplicate, id: \w*\)$/s.exec(key)?.[1] as Key | undefined;
}

/** A definition need not state a folder or a built-in variable that something uses. */
export const isInferable = ({ kind }: Entity) => kind === 'folder' || kind === 'builtInVariable';
