/** What a version's notes hand on to later runs, which have no other memory. */
import type { Key } from '../../model/entity.js';
import { conceal, type Secrets } from '../../model/secrets.js';
import { joinSensitive, sensitiveFields, type SensitiveFields } from '../../plan/mask.js';
import type { Learnt } from './notes.js';
import type { Survey } from '../prepare/read-state.js';

const MOST_DEFAULTS = 100;

/** The fields that held secrets in the versions that were read. */
export function recordedSecrets({ sensitive, live, latest, previous }: Survey): SensitiveFields[] {
  return [sensitive, ...[live, latest, previous].map((version) => version?.notes?.sensitive ?? {})];
}

/** A secret outlasts its definition: its field stays on record until a deploy overwrites it. */
function survivingSecrets(survey: Survey): SensitiveFields[] {
  const { site, writes = site } = survey;
  const overwritten = new Set(
    [...site.differences, ...writes.differences].flatMap(({ key, before, fields }) =>
      before ? fields.map(({ path }) => `${key}\0${path.join('.')}`) : [],
    ),
  );
  return Object.entries(joinSensitive(recordedSecrets(survey))).map(([was, paths]) => {
    const key = site.renames.get(was as Key) ?? writes.renames.get(was as Key) ?? (was as Key);
    const left = paths.filter((path) => !overwritten.has(`${key}\0${path}`));
    return writes.next.has(key) && left.length > 0 ? { [key]: left } : {};
  });
}

export function learntIn(survey: Survey, secrets: Secrets): Learnt {
  const { sensitive, target, defaults } = survey;
  return {
    sensitive: joinSensitive([sensitive, sensitiveFields(target), ...survivingSecrets(survey)]),
    // GTM may fill one parameter from another, so a default can hold a secret.
    serverDefaults: [...defaults]
      .filter((one) => conceal(one, secrets) === one)
      .slice(-MOST_DEFAULTS),
  };
}
