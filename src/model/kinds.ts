/**
 * The table of kinds. The definition schema, the compiler, the differ and the conversion to the
 * API's JSON are all driven by it, so a new kind or field is added here.
 */
import type { Entity, Key, Kind, Parameter } from './entity.js';
import { isEmpty } from './parameter.js';

export type Field = { /** The API's name, where ours differs. */ api?: string } & (
  | { shape: 'text' | 'texts' | 'boolean' | 'integer' | 'timestamp' }
  | { shape: 'parameters' | 'conditions' | 'consent' }
  | { shape: 'reference' | 'references'; to: Kind }
  | { shape: 'enum'; values: readonly string[]; defaults: readonly string[] }
  // `default` is what GTM assumes without it; `keepEmpty` means that empty text is a value.
  | {
      shape: 'parameter';
      type?: 'template' | 'integer' | 'boolean';
      default?: string;
      keepEmpty?: true;
    }
  // `sequence` is one object that the API wraps in a list.
  | { shape: 'object' | 'objects' | 'sequence'; fields: Fields }
);

export type Fields = Readonly<Record<string, Field>>;

interface KindInfo {
  /** What people call one, in lower case. */
  noun: string;
  /** Its list in a definition. */
  list: string;
  /** Its key in a container version and in a workspace change. */
  api: string;
  idField?: string;
  /** The flag in a container's `features` that says whether it can hold this kind. */
  feature?: string;
  /** It has a `type`; `template` means that a custom template may stand in for one. */
  typed?: 'plain' | 'template';
  /** Others point at it by id, so GTM keeps their references when it is renamed. */
  referencedById?: true;
  fields: Fields;
}

const text: Field = { shape: 'text' };
const flag: Field = { shape: 'boolean' };
const value: Field = { shape: 'parameter', type: 'template' };
const replacement: Field = { ...value, keepEmpty: true };
const conditions: Field = { shape: 'conditions' };
const parameter: Field = { shape: 'parameters' };
const switchedOff: Field = { shape: 'parameter', type: 'boolean', default: 'false' };
const tagName: Field = { shape: 'reference', to: 'tag' };
const folder: Field = { shape: 'reference', to: 'folder', api: 'parentFolderId' };
const schedule: Fields = {
  scheduleStartMs: { shape: 'timestamp' },
  scheduleEndMs: { shape: 'timestamp' },
};
const triggers = (api: string): Field => ({ shape: 'references', to: 'trigger', api });

/** In the order in which kinds are written: what others need comes first. */
export const KINDS: Readonly<Record<Kind, KindInfo>> = {
  builtInVariable: {
    noun: 'built-in variable',
    list: 'builtInVariables',
    api: 'builtInVariable',
    typed: 'plain',
    fields: {},
  },
  folder: {
    noun: 'folder',
    list: 'folders',
    api: 'folder',
    idField: 'folderId',
    feature: 'supportFolders',
    referencedById: true,
    fields: { notes: text },
  },
  template: {
    noun: 'template',
    list: 'templates',
    api: 'customTemplate',
    idField: 'templateId',
    feature: 'supportTemplates',
    referencedById: true,
    fields: {
      gallery: {
        shape: 'object',
        api: 'galleryReference',
        fields: {
          owner: text,
          repository: text,
          version: text,
          isModified: flag,
          signature: text,
          galleryTemplateId: text,
        },
      },
      templateData: text,
    },
  },
  gtagConfig: {
    noun: 'Google tag config',
    list: 'gtagConfigs',
    api: 'gtagConfig',
    idField: 'gtagConfigId',
    feature: 'supportGtagConfigs',
    typed: 'plain',
    fields: { parameter },
  },
  variable: {
    noun: 'variable',
    list: 'variables',
    api: 'variable',
    idField: 'variableId',
    feature: 'supportVariables',
    typed: 'template',
    fields: {
      folder,
      notes: text,
      parameter,
      formatValue: {
        shape: 'object',
        fields: {
          caseConversionType: {
            shape: 'enum',
            values: ['lowercase', 'uppercase'],
            defaults: ['none'],
          },
          convertToNumber: {
            shape: 'enum',
            values: ['period', 'comma', 'automatic'],
            defaults: ['decimalSeparatorTypeUnspecified'],
          },
          convertToBoolean: flag,
          convertNullToValue: replacement,
          convertUndefinedToValue: replacement,
          convertTrueToValue: replacement,
          convertFalseToValue: replacement,
        },
      },
      enablingTriggers: triggers('enablingTriggerId'),
      disablingTriggers: triggers('disablingTriggerId'),
      ...schedule,
    },
  },
  trigger: {
    noun: 'trigger',
    list: 'triggers',
    api: 'trigger',
    idField: 'triggerId',
    feature: 'supportTriggers',
    typed: 'plain',
    referencedById: true,
    fields: {
      folder,
      notes: text,
      customEventFilter: conditions,
      filter: conditions,
      autoEventFilter: conditions,
      waitForTags: switchedOff,
      waitForTagsTimeout: { shape: 'parameter', type: 'template', default: '2000' },
      checkValidation: switchedOff,
      eventName: value,
      interval: value,
      limit: value,
      selector: value,
      intervalSeconds: value,
      maxTimerLengthSeconds: value,
      verticalScrollPercentageList: value,
      horizontalScrollPercentageList: value,
      visibilitySelector: value,
      visiblePercentageMin: value,
      visiblePercentageMax: value,
      continuousTimeMinMilliseconds: value,
      totalTimeMinMilliseconds: value,
      parameter,
    },
  },
  client: {
    noun: 'client',
    list: 'clients',
    api: 'client',
    idField: 'clientId',
    feature: 'supportClients',
    typed: 'template',
    fields: { folder, notes: text, priority: { shape: 'integer' }, parameter },
  },
  tag: {
    noun: 'tag',
    list: 'tags',
    api: 'tag',
    idField: 'tagId',
    feature: 'supportTags',
    typed: 'template',
    fields: {
      folder,
      notes: text,
      paused: flag,
      firingTriggers: triggers('firingTriggerId'),
      blockingTriggers: triggers('blockingTriggerId'),
      consent: { shape: 'consent', api: 'consentSettings' },
      setupTag: { shape: 'sequence', fields: { tagName, stopOnSetupFailure: flag } },
      teardownTag: { shape: 'sequence', fields: { tagName, stopTeardownOnFailure: flag } },
      priority: { shape: 'parameter', type: 'integer' },
      tagFiringOption: {
        shape: 'enum',
        values: ['unlimited', 'oncePerLoad'],
        defaults: ['oncePerEvent', 'tagFiringOptionUnspecified'],
      },
      liveOnly: flag,
      ...schedule,
      monitoringMetadata: value,
      monitoringMetadataTagNameKey: text,
      parameter,
    },
  },
  transformation: {
    noun: 'transformation',
    list: 'transformations',
    api: 'transformation',
    idField: 'transformationId',
    feature: 'supportTransformations',
    typed: 'template',
    fields: { folder, notes: text, parameter },
  },
  zone: {
    noun: 'zone',
    list: 'zones',
    api: 'zone',
    idField: 'zoneId',
    feature: 'supportZones',
    fields: {
      notes: text,
      childContainer: { shape: 'objects', fields: { publicId: text, nickname: text } },
      boundary: {
        shape: 'object',
        fields: {
          condition: conditions,
          customEvaluationTriggers: triggers('customEvaluationTriggerId'),
        },
      },
      typeRestriction: {
        shape: 'object',
        fields: { enable: flag, whitelistedTypeId: { shape: 'texts' } },
      },
    },
  },
};

/** Fields that GTM sets, apart from each kind's id. */
export const SERVER_FIELDS = [
  'accountId',
  'containerId',
  'workspaceId',
  'fingerprint',
  'path',
  'tagManagerUrl',
  'uniqueTriggerId',
];

export const KIND_NAMES = Object.keys(KINDS) as Kind[];

/** `tag "GA4 - purchase"` */
export function label({ kind, name }: Pick<Entity, 'kind' | 'name'>): string {
  return `${KINDS[kind].noun} "${name}"`;
}

/** Splits `tag:GA4 - purchase`. Undefined when the text does not start with a kind. */
export function parseKey(key: Key): { kind: Kind; name: string };
export function parseKey(key: string): { kind: Kind; name: string } | undefined;
export function parseKey(key: string): { kind: Kind; name: string } | undefined {
  const kind = KIND_NAMES.find((name) => key.startsWith(`${name}:`));
  return kind && { kind, name: key.slice(kind.length + 1) };
}

/** Whether this is the field's default value, which an entity leaves out. */
export function isDefault(field: Field, value: unknown): boolean {
  if (value === undefined || value === '') return true;
  if (field.shape === 'enum') return field.defaults.includes(value as string);
  // An empty list of consent types is still the choice "needed".
  if (field.shape === 'consent') return false;
  if (field.shape === 'parameter') return !field.keepEmpty && isEmpty(value as Parameter);
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
}
