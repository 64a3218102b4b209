/** `versions`: a container's history, or that of some of its entities. */
import { idsByKey, keysById } from '../gtm/wire/ids.js';
import { text, type Wire } from '../gtm/wire/wire.js';
import type { Key } from '../model/entity.js';
import { requireKey } from '../model/require-key.js';
import { maskedChanges } from '../plan/mask.js';
import type { History } from '../plan/outcome.js';
import { differencesBetween } from './compare-versions.js';
import type { ReadVersion, VersionHistory } from './history.js';
import { dayInName, isHandMade } from './record/notes.js';
import { secretsIn } from './record/secrets.js';

type Entry = History['versions'][number];

/** The API has no dates, but a fingerprint looks like the time of the last change. */
function dayOf(name: string, fingerprint: string | undefined): string | undefined {
  const isTime = /^1\d{12}$/.test(fingerprint ?? '');
  return (
    dayInName(name) ??
    (isTime ? new Date(Number(fingerprint)).toISOString().slice(0, 10) : undefined)
  );
}

function entryOf(
  { id, name, wire }: { id: string; name: string; wire: Wire },
  { known, live }: VersionHistory,
): Entry {
  const fingerprint =
    text(wire.fingerprint) ?? known.find((version) => version.id === id)?.fingerprint;
  return {
    version: id,
    name,
    live: id === live?.id,
    date: dayOf(name, fingerprint),
    // A count of zero is left out of a header.
    tags: Number(wire.numTags ?? 0),
    triggers: Number(wire.numTriggers ?? 0),
    variables: Number(wire.numVariables ?? 0),
  };
}

/** Headers do not say what changed, so this reads every version. `versions` are newest first. */
function changesTo(
  only: readonly string[],
  versions: readonly ReadVersion[],
): Map<string, Partial<Entry>> {
  const all = new Set(versions.flatMap(({ snapshot }) => [...snapshot.entities.keys()]));
  const keys = new Set<Key>(only.map((wanted) => requireKey(wanted, all, 'any version')));
  // An entity is followed by id through its renames, and by name if it was deleted and made again.
  const ids = new Set(
    versions.flatMap(({ snapshot }) =>
      [...keys].flatMap((key) => idsByKey(snapshot).get(key) ?? []),
    ),
  );
  const found = new Map<string, Partial<Entry>>();
  for (const [index, version] of versions.entries()) {
    const shown = versions.slice(index, index + 2);
    const wanted = new Set(
      shown.flatMap(({ snapshot }) => [...ids].map((id) => keysById(snapshot).get(id))),
    );
    const differences = differencesBetween(shown[1], version).filter(({ key }) => wanted.has(key));
    if (differences.length === 0) continue;
    const { commit, subject } = version.notes ?? {};
    const changes = maskedChanges(differences, { known: secretsIn(shown, versions) });
    found.set(version.id, { changes, commit, subject, handMade: isHandMade(version) });
  }
  return found;
}

export async function listVersions(
  history: VersionHistory,
  only?: readonly string[],
): Promise<History> {
  const headers = await history.headers();
  const read: ReadVersion[] = [];
  for (const { id } of only ? headers : []) read.push(...[(await history.find(id)) ?? []].flat());
  const changed = only && changesTo(only, read);
  const versions = headers
    .filter(({ id }) => changed?.has(id) ?? true)
    .map((header) => ({ ...entryOf(header, history), ...changed?.get(header.id) }));
  return {
    container: history.container.publicId,
    liveVersion: history.live?.id,
    latestVersion: headers[0]?.id,
    versions,
  };
}
