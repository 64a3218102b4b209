import type { Entity, Path } from './entity.js';
import { rowsOf } from './parameter.js';

/**
 * A name for a place in an entity that survives edits around it. List positions are left out, and
 * a row of a two-column table goes by its name.
 */
export function fieldName(entity: Entity, path: Path = []): string | undefined {
  const [field, key, index] = path;
  const rows = field === 'parameter' && typeof key === 'string' ? rowsOf(entity, key) : [];
  const row = rows.find((one) => one.path[2] === index);
  // A name that holds a variable would change when the variable is renamed.
  const steps = row && !row.name.includes('{{') ? [field, key, row.name] : path;
  return steps.filter((step) => typeof step === 'string').join('.') || undefined;
}
