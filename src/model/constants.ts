import type { Entities } from './entity.js';
import { VARIABLE_REFERENCE } from './references.js';

/** The text with each reference to a constant replaced by its value. Other references stay. */
export function withConstants(
  text: string,
  entities: Entities,
  seen: readonly string[] = [],
): string {
  return text.replace(VARIABLE_REFERENCE, (whole, name: string) => {
    const variable = entities.get(`variable:${name}`);
    const value = variable?.type === 'c' ? variable.parameter?.value : undefined;
    return value?.type === 'template' && !seen.includes(name)
      ? withConstants(value.value, entities, [...seen, name])
      : whole;
  });
}
