import { nextFingerprint, nextId, parentIds, type WorkspaceContext } from '../state/container.js';
import type { IndexedContents } from '../state/contents.js';
import type { Edit } from './edit.js';
import { booleanParameter, KINDS, textParameter, valueOf, type Entity } from '../state/entity.js';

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

/** The `G-` or `AW-` id that a tag sends to, if it is a literal or a constant variable. */
function destinationOf(entities: IndexedContents, tag: Entity): string | undefined {
  const key = DESTINATION_KEYS.get(tag.type ?? '');
  let id = (key && valueOf(tag, key)) ?? '';
  const [variable] = id.startsWith('{{') ? entities.named('variable', id.slice(2, -2)) : [];
  if (variable?.type === 'c') id = valueOf(variable, 'value') ?? '';
  if (tag.type === 'awct' && /^\d+$/.test(id)) id = `AW-${id}`;
  return /^(G|AW)-[\w-]+$/.test(id) ? id : undefined;
}

/** Adds the destination tags and configs that Google adds after these edits in a web container. */
export function addDestinationsAfter(context: WorkspaceContext, edits: Edit[]): void {
  const { container, workspace, switches } = context;
  if (switches.serverAdded === 'off' || container.usageContext !== 'web') return;
  for (const { kind, before, after } of edits) {
    const id = kind === 'tag' && after && destinationOf(workspace.entities, after);
    if (!id || (id.startsWith('AW-') && !switches.serverAddedForAds)) continue;
    const known = before && destinationOf(workspace.entities, before) === id;
    if (known && !switches.serverAddedOnUpdate) continue;
    if (switches.serverAdded === 'onWrite') addDestination(context, id);
    else if (!workspace.lateDestinations.includes(id)) workspace.lateDestinations.push(id);
  }
}

export function addDestination(
  { container, workspace: { entities } }: WorkspaceContext,
  id: string,
): void {
  const [type, product] = id.startsWith('G-') ? ['dest_ga', 'Analytics'] : ['dest_aw', 'Ads'];
  const name = `Google ${product} ${id}`;
  if (entities.find('destination', id).size || entities.named('tag', name)[0]) return;
  const add = (kind: 'tag' | 'gtagConfig', entity: Entity) =>
    entities.put(kind, {
      ...parentIds(container),
      [KINDS[kind].id]: nextId(container, 'entity'),
      ...entity,
      fingerprint: nextFingerprint(container),
    });
  add('tag', {
    name,
    type,
    parameter: [
      textParameter('destinationId', id),
      booleanParameter('ignoreDupeGtagConfigCalls', false),
    ],
    firingTriggerId: [INITIALIZATION],
    tagFiringOption: 'oncePerEvent',
  });
  for (const [type, parameter] of Object.entries(CONFIGS)) {
    if (!entities.find('type', type).size) add('gtagConfig', { type, parameter });
  }
}

export function hasConflictingDestination(entities: IndexedContents): boolean {
  return [...entities.find('type', 'googtag').keys()].some((tag) => {
    const id = destinationOf(entities, tag);
    return id !== undefined && entities.find('destination', id).size > 0;
  });
}
