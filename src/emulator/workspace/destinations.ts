import { nextFingerprint, nextId, ownerOf, type Editing } from '../model/container.js';
import type { Draft } from '../model/contents.js';
import type { Edit } from './edit.js';
import { flag, KINDS, text, valueOf, type Entity } from '../model/entity.js';

const INITIALIZATION = '2147479573';

const CONFIGS = {
  ogt_auto_events: ['Scroll', 'OutboundClick', 'Download', 'HistoryEvents', 'Form', 'Video'].map(
    (event) => flag(`enable${event}`, true),
  ),
  ogt_1p_data_v2: [
    'isEnabled',
    'isAutoEnabled',
    'autoEmailEnabled',
    'autoPhoneEnabled',
    'autoAddressEnabled',
  ].map((key) => flag(key, true)),
};

const DESTINATION_KEYS = new Map([
  ['gaawe', 'measurementIdOverride'],
  ['googtag', 'tagId'],
  ['awct', 'conversionId'],
]);

/** The `G-` or `AW-` id that a tag sends to, if it is written out or held in a constant. */
function destinationOf(draft: Draft, tag: Entity): string | undefined {
  const key = DESTINATION_KEYS.get(tag.type ?? '');
  let id = (key && valueOf(tag, key)) ?? '';
  const [variable] = id.startsWith('{{') ? draft.named('variable', id.slice(2, -2)) : [];
  if (variable?.type === 'c') id = valueOf(variable, 'value') ?? '';
  if (tag.type === 'awct' && /^\d+$/.test(id)) id = `AW-${id}`;
  return /^(G|AW)-[\w-]+$/.test(id) ? id : undefined;
}

/** Reacts to accepted edits as Google does in a web container: with entities nobody asked for. */
export function noticeDestinations(editing: Editing, edits: Edit[]): void {
  const { container, workspace, switches } = editing;
  if (switches.serverAdded === 'off' || container.usageContext !== 'web') return;
  for (const { kind, before, after } of edits) {
    const id = kind === 'tag' && after && destinationOf(workspace.draft, after);
    if (!id || (id.startsWith('AW-') && !switches.serverAddedForAds)) continue;
    const known = before && destinationOf(workspace.draft, before) === id;
    if (known && !switches.serverAddedOnUpdate) continue;
    if (switches.serverAdded === 'onWrite') addDestination(editing, id);
    else if (!workspace.lateDestinations.includes(id)) workspace.lateDestinations.push(id);
  }
}

export function addDestination({ container, workspace: { draft } }: Editing, id: string): void {
  const [type, product] = id.startsWith('G-') ? ['dest_ga', 'Analytics'] : ['dest_aw', 'Ads'];
  const name = `Google ${product} ${id}`;
  if (draft.find('destination', id).size || draft.named('tag', name)[0]) return;
  const add = (kind: 'tag' | 'gtagConfig', entity: Entity) =>
    draft.put(kind, {
      ...ownerOf(container),
      [KINDS[kind].id]: nextId(container, 'entity'),
      ...entity,
      fingerprint: nextFingerprint(container),
    });
  add('tag', {
    name,
    type,
    parameter: [text('destinationId', id), flag('ignoreDupeGtagConfigCalls', false)],
    firingTriggerId: [INITIALIZATION],
    tagFiringOption: 'oncePerEvent',
  });
  for (const [type, parameter] of Object.entries(CONFIGS)) {
    if (!draft.find('type', type).size) add('gtagConfig', { type, parameter });
  }
}

export function hasConflictingDestination(draft: Draft): boolean {
  return [...draft.find('type', 'googtag').keys()].some((tag) => {
    const id = destinationOf(draft, tag);
    return id !== undefined && draft.find('destination', id).size > 0;
  });
}
