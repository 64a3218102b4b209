/** What becomes of the destination tags and configs that GTM adds to a write of gtmctl's. */
import {
  destinationOf,
  isAutomaticConfig,
  isDestinationTag,
  sendsToGoogle,
} from '../model/destinations.js';
import type { Entities, Entity, Parameter } from '../model/entity.js';
import { mapValues } from '../model/objects.js';
import type { Target } from '../model/target.js';
import type { Difference } from './diff.js';

export const PERSONAL_DATA_CONFIG = 'ogt_1p_data_v2';

const AUTOMATIC_COLLECTION = /^(isAutoEnabled|auto\w+Enabled)$/;
const OFF: Parameter = { type: 'boolean', value: 'false' };

/** An absent setting means Google's default, which is on, so the config has to say off. */
function withoutCollection(config: Entity): Entity {
  if (config.type !== PERSONAL_DATA_CONFIG) return config;
  const given = config.parameter ?? {};
  const hasSwitch = Object.keys(given).some((key) => AUTOMATIC_COLLECTION.test(key));
  const parameter = mapValues(hasSwitch ? given : { ...given, isAutoEnabled: OFF }, (value, key) =>
    AUTOMATIC_COLLECTION.test(key) && 'value' in value ? { ...value, value: 'false' } : value,
  );
  return { ...config, parameter };
}

export const hasDestinationTag = (entities: Entities) =>
  [...entities.values()].some(isDestinationTag);

/** The entity as it is to stay in `planned`. Undefined when it is removed. */
export function keptAddition(added: Entity, target: Target, planned: Entities): Entity | undefined {
  if (target.serverAdded === 'keep') return added;
  return isAutomaticConfig(added) && hasDestinationTag(planned)
    ? withoutCollection(added)
    : undefined;
}

/** A constant may be the id of a Google tag. */
export function mayBringAdditions(differences: readonly Difference[], planned: Entities): boolean {
  const written = differences.flatMap(({ after }) => after ?? []);
  const hasConstant = written.some(({ kind, type }) => kind === 'variable' && type === 'c');
  return (hasConstant ? [...planned.values()] : written).some(sendsToGoogle);
}

/** Whether a tag is new, or sends to another id. That is when GTM has been seen to add something. */
export function addsGoogleTag({ current, next }: Record<'current' | 'next', Entities>): boolean {
  return [...next].some(([key, tag]) => {
    const old = current.get(key);
    return (
      sendsToGoogle(tag) &&
      (!old || old.type !== tag.type || destinationOf(old, current) !== destinationOf(tag, next))
    );
  });
}
