import { nextFingerprint, nextId, parentIds, type WorkspaceContext } from '../state/container.js';
import type { IndexedContents } from '../state/contents.js';
import type { Edit } from './edit.js';
import {
  booleanParameter,
  KINDS,
  textParameter,
  valueOf,
  type Entity,
  type Kind,
} from '../state/entity.js';

const INITIALIZATION = '2147479573';

const CONFIGS = {
  ogt_auto_events: ['Scroll', 'OutboundClick', 'Download', 'HistoryEvents', 'Form', 'Video'].map(
    (event) => booleanParameter(`enable${event}`, true),
  ),
  ogt_1p_data_v2: [
    'isEnabled',
    'isAutoEnabled',
    'autoEmailEnabled',
    'autoPhoneEnabled',
    'autoAddressEnabled',
  ].map((key) => booleanParameter(key, true)),
};

const DESTINATION_KEYS = new Map([
  ['gaawe', 'measurementIdOverride'],
  ['googtag', 'tagId'],
  ['awct', 'conversionId'],
]);

/** Each type of destination tag, with the form of its id. */
const ID_FORMS = new Map([
  ['dest_ga', /^G-[A-Z0-9]+$/],
  ['dest_aw', /^AW-\d+$/],
  ['dest_dc', /^DC-\d+$/],
  ['dest_mc', /^MC-[A-Z0-9]+$/],
]);

const isDestinationTag = (tag: Entity | undefined) => ID_FORMS.has(tag?.type ?? '');

const tagsOf = (entities: IndexedContents, ...types: string[]) =>
  types.flatMap((type) => [...entities.find('type', type).keys()]);

/** The text with constants filled in. Any other variable stays a reference. */
function withConstants(entities: IndexedContents, text: string, seen: string[] = []): string {
  return text.replace(/\{\{([^{}]+)\}\}/g, (reference, name: string) => {
    const [variable] = entities.named('variable', name);
    if (variable?.type !== 'c' || seen.includes(name)) return reference;
    return withConstants(entities, valueOf(variable, 'value') ?? '', [...seen, name]);
  });
}

/** The id that a tag sends to, or '' if it has none. */
function destinationOf(entities: IndexedContents, tag: Entity): string {
  const key = isDestinationTag(tag) ? 'destinationId' : DESTINATION_KEYS.get(tag.type ?? '');
  const id = withConstants(entities, (key && valueOf(tag, key)) ?? '');
  return tag.type === 'awct' && /^\d+$/.test(id) ? `AW-${id}` : id;
}

const hasDestinationTag = (entities: IndexedContents, id: string) =>
  tagsOf(entities, ...ID_FORMS.keys()).some((tag) => destinationOf(entities, tag) === id);

const missingConfigs = (entities: IndexedContents) =>
  Object.entries(CONFIGS).filter(([type]) => !entities.find('type', type).size);

function add({ container, workspace }: WorkspaceContext, kind: Kind, entity: Entity): void {
  workspace.entities.put(kind, {
    ...parentIds(container),
    [KINDS[kind].id]: nextId(container, 'entity'),
    ...entity,
    fingerprint: nextFingerprint(container),
  });
}

function addConfigs(context: WorkspaceContext): void {
  for (const [type, parameter] of missingConfigs(context.workspace.entities)) {
    add(context, 'gtagConfig', { type, parameter });
  }
}

/** Adds the destination tags and configs that Google adds after these edits in a web container. */
export function addDestinationsAfter(context: WorkspaceContext, edits: Edit[]): void {
  const { container, workspace, switches } = context;
  if (switches.serverAdded === 'off' || container.usageContext !== 'web') return;
  for (const { kind, before, after } of edits) {
    if (kind !== 'tag' || !after) continue;
    if (isDestinationTag(after)) {
      if (switches.configsWithDestination && !isDestinationTag(before)) addConfigs(context);
      continue;
    }
    const id = destinationOf(workspace.entities, after);
    const type = switches.serverAddedForAds && id.startsWith('AW-') ? 'dest_aw' : 'dest_ga';
    if (!ID_FORMS.get(type)?.test(id)) continue;
    const known = before && destinationOf(workspace.entities, before) === id;
    if (known && !switches.serverAddedOnUpdate) continue;
    if (switches.serverAdded === 'onWrite') addDestination(context, id);
    else if (!workspace.lateDestinations.includes(id)) workspace.lateDestinations.push(id);
  }
}

export function addDestination(context: WorkspaceContext, id: string): void {
  const { entities } = context.workspace;
  const [type, product] = id.startsWith('G-') ? ['dest_ga', 'Analytics'] : ['dest_aw', 'Ads'];
  const name = `Google ${product} ${id}`;
  if (hasDestinationTag(entities, id) || entities.named('tag', name)[0]) return;
  add(context, 'tag', {
    name,
    type,
    parameter: [
      textParameter('destinationId', id),
      booleanParameter('ignoreDupeGtagConfigCalls', false),
    ],
    firingTriggerId: [INITIALIZATION],
    tagFiringOption: 'oncePerEvent',
  });
  addConfigs(context);
}

/** The types are Google's. Its messages are not known, so a client cannot rely on these. */
export function* destinationErrors({ workspace: { entities }, switches }: WorkspaceContext) {
  const error = (errorType: string, errorMessage: string) => ({ errorType, errorMessage });
  const destinations = tagsOf(entities, ...ID_FORMS.keys());
  for (const tag of destinations) {
    const id = destinationOf(entities, tag);
    if (id.includes('{{')) {
      yield error('unresolvableDestinationTag', `The id of "${tag.name}" is not a constant.`);
    } else if (!ID_FORMS.get(tag.type ?? '')?.test(id)) {
      yield error('invalidDestinationTag', `The id of "${tag.name}" has the wrong form.`);
    }
  }
  for (const tag of tagsOf(entities, 'googtag')) {
    if (!hasDestinationTag(entities, destinationOf(entities, tag))) continue;
    yield error('conflictingDestinationRouting', `A destination tag has the id of "${tag.name}".`);
  }
  if (switches.destinationNeedsConfigs && destinations.length && missingConfigs(entities).length) {
    yield error('missingRequiredActivity', 'The destinations lack a required setting.');
  }
}
