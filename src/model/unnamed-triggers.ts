import type { Entity, Path } from './entity.js';

/** The ids in the range of GTM's built-in triggers that a tag uses, and that we have no name for. */
export function unnamedBuiltInTriggers(entity: Entity): { id: string; path: Path }[] {
  return (['firingTriggers', 'blockingTriggers'] as const).flatMap((field) =>
    (entity[field] ?? []).flatMap((trigger, index) => {
      const id = /^builtIn:(\d+)$/.exec(trigger)?.[1];
      return id ? [{ id, path: [field, index] }] : [];
    }),
  );
}
