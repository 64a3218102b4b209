/**
 * Which variables, triggers and templates can go without changing what fires or is sent. An item of
 * a shared layer goes only if no container that has the layer needs it.
 */
import { isServerAdded } from '../../model/catalogue.js';
import { keyOf, type Entity, type Key, type Kind } from '../../model/entity.js';
import { getOrAdd } from '../../model/objects.js';
import { referencesOf } from '../../model/references.js';
import { isIgnored, targetLabel, type Target } from '../../model/target.js';
import { regexError } from '../../model/text.js';
import { TRIGGER_EVENTS } from '../../model/trigger-events.js';
import { isShipped } from '../read/paths.js';
import type { Stack } from '../inherit.js';
import { child, isTrue, type Node } from '../node.js';
import { readText } from '../read/text.js';
import { entriesIn, everyLayer, type Entry } from './entries.js';
import { fileNamedBy, keysNamedBy, mentionsIn } from './mentions.js';

export const REMOVABLE: readonly Kind[] = ['variable', 'trigger', 'template'];

/** Triggers whose events happen only while some trigger listens for them. */
const LISTENERS = [
  'click',
  'linkClick',
  'formSubmission',
  'historyChange',
  'jsError',
  'scrollDepth',
  'elementVisibility',
  'youTubeVideo',
  'timer',
];

/** Whether a Custom Event trigger may fire on the event that a listener pushes. In doubt, it may. */
function hears({ customEventFilter = [] }: Entity, listener: Entity): boolean {
  const { type = '', eventName } = listener as Entity & { eventName?: { value?: string } };
  const event = eventName?.value ?? TRIGGER_EVENTS[type] ?? '';
  return customEventFilter.every(({ type, arg1, negate, ignoreCase }) => {
    if (negate || `${arg1}${event}`.includes('{{')) return true;
    if (type !== 'matchRegex') return event.toLowerCase().includes(arg1.toLowerCase());
    return regexError(arg1) !== undefined || new RegExp(arg1, ignoreCase && 'i').test(event);
  });
}

/** What the entity needs, each with the reason unless it is a plain reference. */
function* needsOf(entity: Entity, target: Target): Generator<[Key, string?]> {
  for (const { kind, name } of referencesOf(entity)) yield [`${kind}:${name}`];
  for (const key of keysNamedBy(entity.templateData ?? '', 'text', target))
    yield [key, `the template "${entity.name}" names it`];
  const galleryId = entity.gallery?.galleryTemplateId;
  // GTM gives a second copy of a gallery template the same type, so either may be the one that runs.
  for (const [key, { templateData }] of galleryId ? target.entities : [])
    if (key !== keyOf(entity) && templateData?.includes(`"cvt_${galleryId}"`))
      yield [key, `it has the same type in GTM as the template "${entity.name}"`];
  const { type = '' } = entity;
  if (type !== 'customEvent' && !type.startsWith('cvt_')) return;
  for (const [key, other] of target.entities) {
    if (other.templateData?.includes(`"${type}"`)) yield [key];
    const isListener = other.kind === 'trigger' && LISTENERS.includes(other.type ?? '');
    if (type === 'customEvent' && isListener && hears(entity, other))
      yield [key, `it pushes an event that the trigger "${entity.name}" can fire on`];
  }
}

/** What the variants that this container does not choose would need. */
export function* namedInOtherVariants(target: Target, { layers }: Stack): Generator<Key> {
  for (const layer of everyLayer(layers).filter((one) => !layers.includes(one))) {
    for (const { text, role } of mentionsIn(layer.source)) {
      const code = fileNamedBy(text);
      yield* keysNamedBy(code ? readText(code.file) : text.text, role, target);
    }
  }
}

export interface Unused {
  /** What goes from each container, with the items that declare it. */
  removed: Map<Target, Map<Key, Entry[]>>;
  /** Why something stays although no entity refers to it. */
  reasons: Map<Key, string>;
}

/** `keepers` gives what else must stay in a container, with the reason. Only `chosen` may change. */
export function findUnused(
  stacks: ReadonlyMap<Target, Stack>,
  chosen: readonly Target[],
  keepers: (target: Target) => Iterable<[Key, string]>,
): Unused {
  const removed: Unused['removed'] = new Map();
  const users = new Map<Node, [Target, Key][]>();
  const toKeep: [Target, Key, string?][] = [];
  for (const [target, stack] of stacks) {
    const entries = getOrAdd(removed, target, () => new Map());
    for (const entry of REMOVABLE.flatMap((kind) => entriesIn(target, stack, kind))) {
      if (!target.entities.has(entry.key) || isTrue(child(entry.node, 'remove'))) continue;
      getOrAdd(entries, entry.key, () => []).push(entry);
      getOrAdd(users, entry.node, () => []).push([target, entry.key]);
      if (isShipped(entry.node.at.file))
        toKeep.push([target, entry.key, 'it is in a shipped base']);
    }
    for (const entity of target.entities.values()) {
      const isFixed = !REMOVABLE.includes(entity.kind) || isServerAdded(entity);
      if (isFixed || !chosen.includes(target)) toKeep.push([target, keyOf(entity)]);
      else if (isIgnored(target.ignore, entity))
        toKeep.push([target, keyOf(entity), '`ignore` names it']);
    }
    for (const [key, reason] of keepers(target)) toKeep.push([target, key, reason]);
  }

  const reasons: Unused['reasons'] = new Map();
  const kept = new Map(Array.from(stacks.keys(), (target) => [target, new Set<Key>()]));
  for (const [target, key, reason] of toKeep) {
    const entity = target.entities.get(key);
    if (!entity || kept.get(target)?.has(key)) continue;
    kept.get(target)?.add(key);
    if (reason && chosen.includes(target) && !reasons.has(key)) reasons.set(key, reason);
    // Several definitions may deploy to one container, and use each other's entities.
    const owners = [...stacks.keys()].filter(
      (one) => one === target || (one.id && one.id === target.id),
    );
    for (const owner of owners)
      for (const [needed, why] of needsOf(entity, owner))
        toKeep.push([
          owner,
          needed,
          owner === target ? why : 'another definition of this container uses it',
        ]);
    for (const { node } of removed.get(target)?.get(key) ?? []) {
      for (const [other, name] of users.get(node) ?? [])
        toKeep.push([other, name, `${targetLabel(target)} shares it`]);
      users.delete(node);
    }
    removed.get(target)?.delete(key);
  }
  return { removed, reasons };
}
