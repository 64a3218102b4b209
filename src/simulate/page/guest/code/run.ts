/** Runs a tag's code, now or on a later tick, and tracks code that cannot be run to its end. */
import type { Entity } from '../../../../model/entity.js';
import { parameterText } from '../../../../model/parameter.js';
import type { Effects } from '../../effects.js';
import type { PageState } from '../state.js';
import { catchUnknown, Unknown } from '../unknown.js';

export function addWarning({ visitor }: PageState, text: string): void {
  if (!visitor.trace.errors.includes(text)) visitor.trace.errors.push(text);
}

export function noteError(page: PageState, subject: string, error: unknown): void {
  if (error instanceof Unknown) return;
  addWarning(page, `${subject} threw ${catchUnknown(() => String(error)) as string}`);
}

/** The state of the container that has the tag. */
export const ownerOf = (page: PageState, tag: Entity) =>
  page.tab.pages.find(({ container }) => container.tags.get(tag.name) === tag) ?? page;

function effectsOf(page: PageState, tag: Entity): Effects {
  const { host } = page.container;
  if (tag.type === 'html') return host.scriptEffects(parameterText(tag, 'html') ?? '');
  const effects = tag.template === undefined ? undefined : host.template(tag.template)?.effects;
  // A template that runs on Consent Initialization is there to set consent.
  const consent = tag.template !== undefined && page.event.name === 'gtm.init_consent';
  return effects ?? { keys: [], events: [], consent };
}

/** The tag's code did not run to its end, so whatever it could have changed is unknown from here. */
export function markUnfinished(page: PageState, tag: Entity, cause: Unknown): void {
  const { keys, events, consent } = effectsOf(ownerOf(page, tag), tag);
  const reason = (effect: string) =>
    `"${tag.name}" may ${effect}, and cannot be run here (${cause.reason}); if it does not matter, list it under \`stubs.tags\``;
  const mayPushAnyEvent = events === 'any';
  page.visitor.trace.opaque.push({ tag: tag.name, reason: cause.reason, mayPushAnyEvent });
  // What it pushed would wait in the queue, so the other tags of this event are not affected.
  const change = new Unknown(reason('change the data layer'));
  for (const { queue, model } of page.tab.pages)
    queue.push({ message: () => model.markUnknown(tag.name, keys, change) });
  if (consent) page.tab.consent.uncertainty ??= new Unknown(reason('set consent'));
  if (events.length > 0) page.tab.unfinished.set(tag, { events, reason: reason('push events') });
}

export function runAsTag<T>(page: PageState, tag: Entity | undefined, work: () => T): T {
  const outer = page.tab.tag;
  page.tab.tag = tag;
  try {
    return work();
  } finally {
    page.tab.tag = outer;
  }
}

/** False when the code threw. */
export function runCode(page: PageState, tag: Entity | undefined, work: () => unknown) {
  if (tag) page.container.host.running(`the tag "${tag.name}"`);
  try {
    const result = runAsTag(page, tag, () => catchUnknown(() => void work(), false));
    if (result && tag) markUnfinished(page, tag, result);
    return result ?? true;
  } catch (error) {
    noteError(page, tag ? `"${tag.name}"` : 'A script', error);
    return false;
  }
}

/** A callback that runs as the current tag, whenever it is called. */
export function bindToTag<Args extends unknown[]>(
  page: PageState,
  work: (...args: Args) => unknown,
) {
  const { tag } = page.tab;
  return (...args: Args) => void runCode(page, tag, () => work(...args));
}

export function defer(page: PageState, work: () => unknown, delay = 0): number {
  return page.visitor.clock.schedule(bindToTag(page, work), delay);
}

/** `element` is the one that a browser would load the address with. */
export function request(page: PageState, element: string, address: string): void {
  const name = element.toLowerCase();
  if (name === 'script') page.tab.hasVendorScript = true;
  page.visitor.trace.requests.push({
    tag: page.tab.tag?.name ?? '',
    kind: name === 'script' || name === 'iframe' ? name : 'pixel',
    url: /^https?:/.test(address) ? address : page.container.host.resolveUrl(address, page.tab.url),
  });
}
