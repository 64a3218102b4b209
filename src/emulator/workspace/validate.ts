import type { WorkspaceContext } from '../state/container.js';
import {
  idOf,
  parameterOf,
  valueOf,
  type Condition,
  type Entity,
  type Kind,
} from '../state/entity.js';
import { ApiError, badRequest, duplicateName } from '../errors.js';
import { isStandIn } from '../templates/gallery.js';
import { looksLikeFunction } from './javascript.js';
import { templateFor } from './normalise.js';
import { isBuiltInTrigger } from '../catalogue/platform.js';
import { referencesOf } from '../state/references.js';
import { checkFields, emptyValue } from '../templates/template-fields.js';
import { templateOf, templateType } from '../templates/template.js';
import { VENDOR_TYPES } from '../catalogue/vendor-types.js';

const TEMPLATE_KINDS: Partial<Record<Kind, string>> = {
  tag: 'TAG',
  variable: 'MACRO',
  client: 'CLIENT',
};

// Google's messages use its internal names for a tag's trigger fields.
const INTERNAL_FIELDS: Record<string, string> = {
  firingTriggerId: 'enablingTriggerId',
  blockingTriggerId: 'disablingTriggerId',
};

export function checkName(name = '', field = 'name'): void {
  if (name.length < 1 || name.length > 255) {
    throw badRequest(`${field}: The name length must be between 1 and 255 characters.`);
  }
  const forbidden = /[:{};"<\\]/.exec(name);
  if (forbidden) {
    throw badRequest(`${field}: The name contains invalid character: "${forbidden[0]}"`);
  }
}

export const conditionsOf = (entity: Entity): Condition[] =>
  [entity.filter, entity.customEventFilter, entity.autoEventFilter, entity.boundary?.condition]
    .flat()
    .filter((condition) => condition !== undefined);

function checkLength(field: string, value: string | undefined, limit: number): void {
  if (value && value.length > limit) {
    throw badRequest(`${field}: The value must have at most ${limit} characters.`);
  }
}

/** Checks an entity that is already stored. If this throws, the caller's transaction removes it. */
export function validate(context: WorkspaceContext, kind: Kind, entity: Entity): void {
  checkLength('notes', entity.notes, 512_000);
  checkUnique(context, kind, entity);
  if (kind === 'trigger') checkTrigger(entity);
  if (VENDOR_TYPES[kind]) checkType(context, kind, entity);
  if (kind === 'tag') checkTag(context, entity);
  if (kind === 'variable') checkVariable(entity);
  for (const condition of conditionsOf(entity)) {
    if (!/^\{\{[^{}]+\}\}$/.test(valueOf(condition, 'arg0') ?? '')) {
      throw badRequest('filter: The first argument of a condition must be a variable reference.');
    }
  }
  checkReferences(context, kind, entity);
}

function checkUnique({ workspace, switches }: WorkspaceContext, kind: Kind, entity: Entity) {
  const { entities } = workspace;
  if (kind === 'gtagConfig') {
    if (!entity.type) throw badRequest('type: The value must not be empty.');
    if (entity.type === 'googtag') throw new ApiError(500);
    // Google answers a second config of one type with a quota error that never clears.
    if (entities.find('type', entity.type).size > 1) throw new ApiError(429);
    return;
  }
  if (entities.named(kind, entity.name ?? '', switches.caseInsensitiveNames).length > 1) {
    throw duplicateName();
  }
  if (kind !== 'customTemplate') return;
  const sameCode = entities.find('code', templateOf(entity).signature);
  if (sameCode.size > 1 || entities.find('provides', templateType(entity)).size > 1) {
    throw duplicateName();
  }
}

function checkTrigger({ type, customEventFilter }: Entity): void {
  if (!type || type === 'eventTypeUnspecified') {
    throw badRequest('type: The value must not be empty.');
  }
  if (type === 'customEvent' && customEventFilter?.length !== 1) {
    throw badRequest(
      'customEventFilter: Custom-event trigger must have exactly one custom-event filter.',
    );
  }
  if (type !== 'customEvent' && customEventFilter) {
    throw badRequest('customEventFilter: Only custom-event trigger can have custom-event filters.');
  }
}

function checkType({ workspace, switches }: WorkspaceContext, kind: Kind, entity: Entity): void {
  const { type = '' } = entity;
  const template = templateFor(workspace.entities, entity);
  if (template && isStandIn(template)) return;
  if (template && templateOf(template).info.type === TEMPLATE_KINDS[kind]) {
    return checkFields(template, entity);
  }
  const known = VENDOR_TYPES[kind]?.get(type);
  if (!known && (!type || type.startsWith('cvt_') || switches.refuseUnknownTypes)) {
    throw badRequest(`vendorTemplate.key: Unknown entity type (template public ID: ${type})`);
  }
  for (const key of known?.required ?? []) if (!valueOf(entity, key)) throw emptyValue(key);
}

function checkTag({ workspace: { entities }, switches }: WorkspaceContext, tag: Entity): void {
  for (const field of ['setupTag', 'teardownTag'] as const) {
    const [first, second] = tag[field] ?? [];
    if (second) throw badRequest(`${field}: A tag can have at most one.`);
    if (first && switches.refuseUnknownSetupTag && !entities.named('tag', first.tagName ?? '')[0]) {
      throw badRequest(`${field}[0].tagName: Tag references an unknown tag.`);
    }
  }
  if (tag.type === 'gaawe' && !valueOf(tag, 'measurementIdOverride')) {
    const { type, value = '' } = parameterOf(tag, 'measurementId') ?? {};
    if (type !== 'tagReference' || !entities.named('tag', value)[0]) {
      throw emptyValue('measurementIdOverride');
    }
  }
  const digitsOnly = tag.type === 'sgtmadsct' || (tag.type === 'awct' && switches.refuseAwPrefix);
  if (digitsOnly && valueOf(tag, 'conversionId')?.startsWith('AW-')) {
    throw badRequest(
      'vendorTemplate.parameter.conversionId: The value must be a positive integer or 0.',
    );
  }
}

function checkVariable(variable: Entity): void {
  if (variable.type === 'c') {
    checkLength('vendorTemplate.parameter.value', valueOf(variable, 'value'), 1024);
  }
  if (variable.type === 'jsm' && !looksLikeFunction(valueOf(variable, 'javascript') ?? '')) {
    throw badRequest('The javaScript must define a function with a return value.');
  }
}

/** Ids are checked on write. Names are left to the compiler. */
function checkReferences({ container, workspace }: WorkspaceContext, kind: Kind, entity: Entity) {
  const seen = new Map<string, number>();
  for (const { to, target, field } of referencesOf(entity)) {
    if (to !== 'trigger' && to !== 'folder') continue;
    const position = seen.get(field) ?? 0;
    seen.set(field, position + 1);
    if (workspace.entities.get(to, target)) continue;
    if (to === 'trigger' && isBuiltInTrigger(container, target)) continue;
    const place = to === 'folder' ? field : `${INTERNAL_FIELDS[field] ?? field}[${position}]`;
    const owner = kind.replace(/^./, (first) => first.toUpperCase());
    throw badRequest(`${place}: ${owner} references an unknown ${to}.`);
  }
}

/** Checks, after a deletion, that nothing still uses the entity. */
export function validateDeletion(context: WorkspaceContext, kind: Kind, entity: Entity) {
  const { entities } = context.workspace;
  const used = (reference: string) => entities.find('uses', reference).size > 0;
  const { name = '' } = entity;
  let needed = false;
  if (kind === 'trigger' || kind === 'folder') needed = used(`${kind} ${idOf(kind, entity)}`);
  if (kind === 'customTemplate') needed = entities.find('type', templateType(entity)).size > 0;
  if (kind === 'variable' || (kind === 'builtInVariable' && context.switches.refuseBuiltInInUse)) {
    needed = used(`variable ${name}`) && !entities.named('variable', name)[0];
  }
  if (needed) throw badRequest();
}
