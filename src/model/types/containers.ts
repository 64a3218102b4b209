/** Which types a web or a server container takes. Too little is known of the others to judge. */
import { TYPES, typeInfo, typeName } from '../catalogue.js';
import type { Entity } from '../entity.js';

const otherThan = (usageContext: string) => ({ web: 'server', server: 'web' })[usageContext];

/** The entity's type belongs to the other of the two. */
export function isMisplaced(entity: Entity, usageContext: string): boolean {
  const [other, contexts] = [otherThan(usageContext), typeInfo(entity)?.contexts];
  if (other === undefined || !contexts || entity.kind === 'gtagConfig') return false;
  return contexts.includes(other) && !contexts.includes(usageContext);
}

export function misplacedProblem(entity: Entity, usageContext: string) {
  const { kind } = entity;
  const other = otherThan(usageContext);
  const [type] =
    Object.entries(TYPES[kind] ?? {}).find(
      ([, { title, contexts }]) =>
        title === typeInfo(entity)?.title && contexts?.includes(usageContext),
    ) ?? [];
  const instead = type
    ? `Use \`type: ${typeName({ kind, type })}\``
    : 'Choose a type from `gtmctl types`';
  return {
    path: ['type'],
    message: `has the type ${typeName(entity)}, which a ${usageContext} container does not take`,
    hint: `${instead}, or set \`usageContext: ${other}\` if this is a ${other} container.`,
  };
}

/**
 * A definition with no `usageContext` is taken for a web container unless it shows otherwise, so a
 * server's type in one is certain to be refused only beside a web type.
 */
export function isCertainlyMisplaced(
  entity: Entity,
  { usageContext, entities }: { usageContext: string; entities: ReadonlyMap<string, Entity> },
): boolean {
  // That a server container has no image tag rests on one report.
  if (!isMisplaced(entity, usageContext) || entity.type === 'img') return false;
  if (usageContext === 'server' || entity.type?.startsWith('sgtm')) return true;
  return [...entities.values()].some((one) => isMisplaced(one, 'server'));
}
