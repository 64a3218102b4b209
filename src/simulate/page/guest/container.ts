import { referencedTrigger } from '../../../model/built-ins.js';
import type { Entity } from '../../../model/entity.js';
import { own } from '../../../model/objects.js';
import type { Container, Host } from './state.js';
import { membersOf } from './triggers/matching.js';

const BUILT_IN_TRIGGERS: Record<string, string> = {
  'All Pages': 'pageview',
  'Consent Initialization - All Pages': 'consentInit',
  'Initialization - All Pages': 'init',
  'Initialization - Support Legacy Config Behavior': 'init',
};

function priorityOf({ priority }: Entity): number {
  return (typeof priority === 'object' && 'value' in priority && Number(priority.value)) || 0;
}

/** The Conversion Linker, and then Google tags and destinations, start ahead of any priority. */
function rankOf({ type = '' }: Entity): number {
  if (type === 'gclidw') return 2;
  return ['googtag', 'gaawc'].includes(type) || type.startsWith('dest_') ? 1 : 0;
}

/** Among tags of one priority, Custom HTML starts last. */
const byStart = (a: Entity, b: Entity) =>
  rankOf(b) - rankOf(a) ||
  priorityOf(b) - priorityOf(a) ||
  Number(a.type === 'html') - Number(b.type === 'html');

/** GTM's own listeners start as tags with no priority do, just ahead of Custom HTML. */
export const startsAfterListeners = (tag: Entity) => byStart(tag, { kind: 'tag', name: '' }) > 0;

/** Calls to the host are slow, and these results never change. */
function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const cache = new Map<string, T>();
  return (text) => {
    if (!cache.has(text)) cache.set(text, compute(text));
    return cache.get(text) as T;
  };
}

export function indexContainer(entities: Entity[], id: string, host: Host): Container {
  const byName = (list: Entity[]) => new Map(list.map((entity) => [entity.name, entity]));
  const ofKind = (kind: string) => entities.filter((entity) => entity.kind === kind);
  const tags = ofKind('tag');

  const declared = byName(ofKind('trigger'));
  const triggers = new Map<string, Entity>();
  // A paused tag's triggers count: they still start their listeners.
  const used = new Set(
    tags.flatMap(({ firingTriggers = [], blockingTriggers = [] }) => [
      ...firingTriggers,
      ...blockingTriggers,
    ]),
  );
  for (const name of used) {
    const type = own(BUILT_IN_TRIGGERS, name);
    const trigger: Entity | undefined = type
      ? { kind: 'trigger', name, type }
      : declared.get(referencedTrigger(name));
    if (!trigger) continue;
    triggers.set(name, trigger);
    for (const member of membersOf(trigger)) used.add(member);
  }

  return {
    id,
    host: {
      ...host,
      parseUrl: memoize((text) => host.parseUrl(text)),
      findResources: memoize(host.findResources),
      splitHtml: memoize((text) => host.splitHtml(text)),
      splitJavaScript: memoize((text) => host.splitJavaScript(text)),
      scriptEffects: memoize((text) => host.scriptEffects(text)),
      template: memoize((name) => host.template(name)),
    },
    tags: byName(tags.toSorted(byStart)),
    tagIds: new Map(tags.map(({ name }, index) => [name, index + 1])),
    triggers,
    variables: byName([...ofKind('builtInVariable'), ...ofKind('variable')]),
  };
}
