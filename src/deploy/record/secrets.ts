/** Which fields of a container's versions hold secrets. The record has them by id, so they follow a rename. */
import { idsByKey, keysById } from '../../gtm/wire/ids.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import type { Key } from '../../model/entity.js';
import { own } from '../../model/objects.js';
import {
  mergeSensitive,
  valuesIn,
  type KnownSecrets,
  type SensitiveFields,
} from '../../plan/mask.js';
import type { ReadVersion } from '../history.js';
import type { Notes } from './notes.js';

/** A version, or a workspace, which has no notes. */
export type Contents = Pick<ReadVersion, 'snapshot' | 'notes'>;

function rekeyed(
  fields: SensitiveFields,
  keyFor: (key: Key) => string | undefined,
): SensitiveFields {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, paths]) => {
      const other = keyFor(key as Key);
      return other === undefined ? [] : [[other, paths]];
    }),
  );
}

const byId = (fields: SensitiveFields, snapshot: Snapshot) =>
  rekeyed(fields, (key) => idsByKey(snapshot).get(key));

/** Format 1 names entities, so their ids come from the version itself. */
const recordedById = (version: Contents): SensitiveFields =>
  version.notes?.secrets ??
  (version.notes?.sensitive ? byId(version.notes.sensitive, version.snapshot) : {});

const everRecorded = (known: readonly Contents[]) =>
  mergeSensitive(known.flatMap((one) => [recordedById(one), one.notes?.formerSecrets ?? {}]));

/**
 * The secrets in `shown`, by the keys that the entities have in any of them. `known` are all the
 * versions read, the newest record among them. What has no record of its own may have grown from
 * any earlier version, so there every field that has ever held a secret counts.
 */
export function secretsIn(shown: readonly Contents[], known: readonly Contents[]): KnownSecrets {
  const isRecorded = ({ notes }: Contents) => notes && (notes.format > 1 || !notes.handMade);
  const isAllRecorded = shown.every(isRecorded);
  const ids = isAllRecorded
    ? mergeSensitive(shown.map(recordedById))
    : everRecorded([...known, ...shown]);
  const fields = mergeSensitive([
    // An entity that was deleted and made again has its name and another id.
    ...[...shown, ...(isAllRecorded ? [] : known)].map(({ notes }) => notes?.sensitive ?? {}),
    ...shown.map((one) => rekeyed(ids, (id) => keysById(one.snapshot).get(id))),
  ]);
  const valuesOf = (one: Contents, of: SensitiveFields = {}) =>
    Object.keys(of).length > 0 ? valuesIn(one.snapshot.entities, of) : [];
  const values = [
    ...shown.flatMap((one) => valuesOf(one, fields)),
    // A copy of a secret outlasts the field that it was copied from.
    ...(isAllRecorded ? [] : known).flatMap((one) => valuesOf(one, one.notes?.sensitive)),
  ];
  return { fields, values: [...new Set(values)] };
}

/** The record's keys for a version in which `fields` hold secrets. */
export function secretsRecord(
  fields: SensitiveFields,
  snapshot: Snapshot,
  known: readonly Contents[],
): Pick<Notes, 'sensitive' | 'secrets' | 'formerSecrets'> {
  const secrets = byId(fields, snapshot);
  const former = Object.entries(everRecorded(known))
    .map(([id, paths]) => [id, paths.filter((path) => !own(secrets, id)?.includes(path))] as const)
    .filter(([, paths]) => paths.length > 0);
  const sensitive = rekeyed(fields, (key) => (snapshot.entities.has(key) ? key : undefined));
  return { sensitive, secrets, formerSecrets: Object.fromEntries(former) };
}
