/** Compares what GTM stored with what was planned. */
import type { Entities, Entity, Key } from '../model/entity.js';
import { KINDS } from '../model/kinds.js';
import {
  compare,
  serverDefault,
  subject,
  type Difference,
  type FieldChange,
  type ServerDefaults,
} from './diff.js';

export interface Verdict {
  /** From what was planned to what GTM holds. */
  mismatches: Difference[];
  /** Harmless additions, to report. */
  extras: Difference[];
}

/** A single value that was not sent. Triggers, consent, rows and the like are never defaults. */
export function couldBeDefault({ kind }: Entity, { path, before, after }: FieldChange): boolean {
  const { shape } = KINDS[kind].fields[path[0] ?? ''] ?? {};
  if (before !== undefined || typeof after !== 'string') return false;
  return shape === 'parameters'
    ? path.length === 2
    : shape === 'parameter' || shape === 'enum' || (kind === 'template' && path[0] === 'notes');
}

interface VerifyOptions {
  defaults: ServerDefaults;
  /** Nobody has written to it since we did, so any new value was added by GTM. */
  isUntouched(key: Key): boolean;
}

export function verify(planned: Entities, stored: Entities, options: VerifyOptions): Verdict {
  const verdict: Verdict = { mismatches: [], extras: [] };
  for (const difference of compare(planned, stored)) {
    const { key, before, after, fields } = difference;
    const entity = subject(difference);
    if (!before || !after) {
      const isHarmless = !before && entity.kind === 'builtInVariable';
      (isHarmless ? verdict.extras : verdict.mismatches).push(difference);
      continue;
    }
    const isExtra = (field: FieldChange) =>
      couldBeDefault(entity, field) &&
      (options.defaults.has(serverDefault(entity, field.path, field.after ?? '')) ||
        options.isUntouched(key));
    const [extra, wrong] = [fields.filter(isExtra), fields.filter((field) => !isExtra(field))];
    if (extra.length > 0) verdict.extras.push({ ...difference, fields: extra });
    if (wrong.length > 0) verdict.mismatches.push({ ...difference, fields: wrong });
  }
  return verdict;
}
