export interface Parameter {
  type?: string;
  key?: string;
  value?: string;
  list?: Parameter[];
  map?: Parameter[];
  isWeakReference?: boolean;
}

export interface Condition {
  type?: string;
  parameter?: Parameter[];
}

/** An entity of any kind. A stored one never changes, so versions and workspaces share it. */
export interface Entity {
  [field: string]: unknown;
  name?: string;
  type?: string;
  notes?: string;
  fingerprint?: string;
  parameter?: Parameter[];
  parentFolderId?: string;
  setupTag?: { tagName?: string }[];
  teardownTag?: { tagName?: string }[];
  filter?: Condition[];
  customEventFilter?: Condition[];
  autoEventFilter?: Condition[];
  waitForTags?: Parameter;
  checkValidation?: Parameter;
  boundary?: { condition?: Condition[]; customEvaluationTriggerId?: string[] };
  templateData?: string;
  galleryReference?: {
    host?: string;
    owner?: string;
    repository?: string;
    version?: string;
    signature?: string;
    galleryTemplateId?: string;
  };
}

/** Each kind under its key in a version: its URL segment, its id field and its message. */
export const KINDS = {
  tag: { collection: 'tags', id: 'tagId', message: 'Tag' },
  trigger: { collection: 'triggers', id: 'triggerId', message: 'Trigger' },
  variable: { collection: 'variables', id: 'variableId', message: 'Variable' },
  folder: { collection: 'folders', id: 'folderId', message: 'Folder' },
  builtInVariable: { collection: 'built_in_variables', id: 'type', message: 'BuiltInVariable' },
  zone: { collection: 'zones', id: 'zoneId', message: 'Zone' },
  customTemplate: { collection: 'templates', id: 'templateId', message: 'CustomTemplate' },
  client: { collection: 'clients', id: 'clientId', message: 'Client' },
  gtagConfig: { collection: 'gtag_config', id: 'gtagConfigId', message: 'GtagConfig' },
  transformation: {
    collection: 'transformations',
    id: 'transformationId',
    message: 'Transformation',
  },
} as const;

export type Kind = keyof typeof KINDS;
export const kinds = Object.keys(KINDS) as Kind[];

export const idOf = (kind: Kind, entity: Entity) => (entity[KINDS[kind].id] ?? '') as string;

export function byKind<T>(make: (kind: Kind) => T): Record<Kind, T> {
  return Object.fromEntries(kinds.map((kind) => [kind, make(kind)])) as Record<Kind, T>;
}

export const parameterOf = (owner: { parameter?: Parameter[] }, key: string) =>
  owner.parameter?.find((parameter) => parameter.key === key);

export const valueOf = (owner: { parameter?: Parameter[] }, key: string) =>
  parameterOf(owner, key)?.value;

export const textParameter = (key: string, value: string): Parameter => ({
  type: 'template',
  key,
  value,
});

export const booleanParameter = (key: string, value: boolean): Parameter => ({
  type: 'boolean',
  key,
  value: String(value),
});

/** Caches a result by its argument, which must be immutable. */
export function memoise<T extends object, R>(compute: (of: T) => R): (of: T) => R {
  const results = new WeakMap<T, R>();
  return (of) => {
    if (!results.has(of)) results.set(of, compute(of));
    return results.get(of) as R;
  };
}
