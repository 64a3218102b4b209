import type { WorkspaceContext } from '../state/container.js';
import type { IndexedContents } from '../state/contents.js';
import { parameterOf, type Entity, type Kind, type Parameter } from '../state/entity.js';
import { isStandIn } from '../templates/gallery.js';
import type { Switches } from '../switches.js';
import { fieldsOf } from '../templates/template-fields.js';
import { rewriteTemplate } from '../templates/template.js';
import { VENDOR_TYPES } from '../catalogue/vendor-types.js';

const WAIT_FIELDS = ['waitForTags', 'checkValidation', 'waitForTagsTimeout'];

export const templateFor = (entities: IndexedContents, entity: Entity): Entity | undefined =>
  [...entities.find('provides', entity.type ?? '').keys()][0];

/** What the server stores when it is sent this entity. */
export function normalise(
  { workspace, switches }: WorkspaceContext,
  kind: Kind,
  sent: Entity,
): Entity {
  if (kind === 'customTemplate') return rewriteTemplate(sent);
  const entity = kind === 'tag' && switches.convertLegacy ? convertLegacyTag(sent) : { ...sent };
  if (kind === 'trigger') trimTrigger(entity, switches);
  if (switches.addDefaults) addDefaults(kind, entity);

  const parameters = clean(entity.parameter ?? [], switches);
  const { order, complete } = declaredKeys(workspace.entities, kind, entity, switches);
  const rank = ({ key = '' }: Parameter) =>
    order.includes(key) ? order.indexOf(key) : order.length;
  entity.parameter = parameters
    .filter(({ key = '' }) => !complete || order.includes(key))
    .sort((a, b) => rank(a) - rank(b) || ((a.key ?? '') < (b.key ?? '') ? -1 : 1));
  if (entity.parameter.length === 0) delete entity.parameter;
  return entity;
}

function declaredKeys(entities: IndexedContents, kind: Kind, entity: Entity, switches: Switches) {
  const template = templateFor(entities, entity);
  if (template) {
    // Real tags of gallery templates hold keys that only an older version declared.
    const complete =
      !template.galleryReference || (switches.dropUndeclaredGalleryKeys && !isStandIn(template));
    return { order: fieldsOf(template).map(({ name }) => name), complete };
  }
  const { order = [], complete = false } = VENDOR_TYPES[kind]?.get(entity.type ?? '') ?? {};
  return { order, complete };
}

function clean(parameters: Parameter[], switches: Switches): Parameter[] {
  return parameters.flatMap((sent) => {
    if (sent.key && switches.dropKeys.includes(sent.key)) return [];
    if (sent.value === '' && switches.emptyValues === 'dropped') return [];
    const parameter = { ...sent };
    if (sent.value === '' && switches.emptyValues === 'omitted') delete parameter.value;
    for (const field of ['list', 'map'] as const) {
      const items = clean(sent[field] ?? [], switches);
      if (items.length) parameter[field] = items;
      else delete parameter[field];
    }
    return [parameter];
  });
}

const canWait = ({ type }: Entity) => type === 'linkClick' || type === 'formSubmission';

function trimTrigger(trigger: Entity, switches: Switches): void {
  if (trigger.type === 'click') for (const field of WAIT_FIELDS) delete trigger[field];
  // Exports hold an autoEventFilter only on the triggers that wait or validate.
  const waits = [trigger.waitForTags, trigger.checkValidation].some((p) => p?.value === 'true');
  if (trigger.type === 'click' || (canWait(trigger) && (!waits || switches.dropAutoEventFilter))) {
    delete trigger.autoEventFilter;
  }
  if (canWait(trigger)) trigger.uniqueTriggerId = { type: 'template' };
  else delete trigger.uniqueTriggerId;
}

function addDefaults(kind: Kind, entity: Entity): void {
  if (kind === 'tag') {
    entity.tagFiringOption ??= 'oncePerEvent';
    entity.monitoringMetadata ??= { type: 'map' };
    entity.consentSettings ??= { consentStatus: 'notSet' };
  }
  if (kind === 'variable') entity.formatValue ??= {};
  if (kind === 'trigger' && canWait(entity)) {
    entity.waitForTags ??= { type: 'boolean', value: 'false' };
    entity.checkValidation ??= { type: 'boolean', value: 'false' };
    entity.waitForTagsTimeout ??= { type: 'template', value: '2000' };
  }
  const defaults = VENDOR_TYPES[kind]?.get(entity.type ?? '')?.defaults ?? [];
  const missing = defaults.filter(({ key = '' }) => !parameterOf(entity, key));
  entity.parameter = [...(entity.parameter ?? []), ...missing];
}

function renameKeys(parameters: Parameter[] | undefined, names: Record<string, string>) {
  const renamed = new Map(Object.entries(names));
  return parameters?.map((p) => ({ ...p, key: renamed.get(p.key ?? '') ?? p.key }));
}

function convertLegacyTag(tag: Entity): Entity {
  if (tag.type === 'gaawc') {
    const parameter = renameKeys(tag.parameter, { measurementId: 'tagId' });
    return { ...tag, type: 'googtag', parameter };
  }
  if (tag.type !== 'gaawe' || parameterOf(tag, 'eventSettingsTable')) return { ...tag };
  const columns = { name: 'parameter', value: 'parameterValue' };
  const parameter = tag.parameter?.map((table) => {
    if (table.key !== 'eventParameters') return table;
    const list = table.list?.map((row) => ({ ...row, map: renameKeys(row.map, columns) }));
    return { ...table, key: 'eventSettingsTable', list };
  });
  return { ...tag, parameter };
}
