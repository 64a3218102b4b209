import type { Entity, Path } from './entity.js';
import { isScalar } from './parameter.js';

/** The ids in the range of GTM's built-in triggers that a tag or a group uses, and that we have no name for. */
export function unnamedBuiltInTriggers(entity: Entity): { id: string; path: Path }[] {
  const unnamed = (triggers: readonly string[] = [], ...path: string[]) =>
    triggers.flatMap((trigger, index) => {
      const id = /^builtIn:(\d+)$/.exec(trigger)?.[1];
      return id ? [{ id, path: [...path, index] }] : [];
    });
  const group = entity.parameter?.triggerIds;
  const members = group?.type === 'list' ? group.list.filter(isScalar) : [];
  return [
    ...unnamed(entity.firingTriggers, 'firingTriggers'),
    ...unnamed(entity.blockingTriggers, 'blockingTriggers'),
    ...unnamed(
      members.map(({ value }) => value),
      'parameter',
      'triggerIds',
    ),
  ];
}
