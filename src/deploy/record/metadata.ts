/** What a version's notes hand on to later runs, which have no other memory. */
import type { Key } from '../../model/entity.js';
import { conceal, type Secrets } from '../../model/secrets.js';
import { mergeSensitive, sensitiveFields, type SensitiveFields } from '../../plan/mask.js';
import type { Metadata } from './notes.js';
import type { ContainerState } from '../prepare/read-state.js';

const MOST_DEFAULTS = 100;

/** The fields that held secrets in the versions that were read. */
export function recordedSecrets({
  sensitive,
  live,
  latest,
  previous,
}: ContainerState): SensitiveFields[] {
  return [sensitive, ...[live, latest, previous].map((version) => version?.notes?.sensitive ?? {})];
}

/** A secret outlasts its definition: its field stays on record until a deploy overwrites it. */
function survivingSecrets(state: ContainerState): SensitiveFields[] {
  const { liveDiff, workspaceDiff = liveDiff } = state;
  const overwritten = new Set(
    [...liveDiff.differences, ...workspaceDiff.differences].flatMap(({ key, before, fields }) =>
      before ? fields.map(({ path }) => `${key}\0${path.join('.')}`) : [],
    ),
  );
  return Object.entries(mergeSensitive(recordedSecrets(state))).map(([was, paths]) => {
    const key =
      liveDiff.renames.get(was as Key) ?? workspaceDiff.renames.get(was as Key) ?? (was as Key);
    const left = paths.filter((path) => !overwritten.has(`${key}\0${path}`));
    return workspaceDiff.next.has(key) && left.length > 0 ? { [key]: left } : {};
  });
}

export function metadataForVersionNotes(state: ContainerState, secrets: Secrets): Metadata {
  const { sensitive, target, defaults } = state;
  return {
    sensitive: mergeSensitive([sensitive, sensitiveFields(target), ...survivingSecrets(state)]),
    // GTM may fill one parameter from another, so a default can hold a secret.
    serverDefaults: [...defaults]
      .filter((one) => conceal(one, secrets) === one)
      .slice(-MOST_DEFAULTS),
  };
}
