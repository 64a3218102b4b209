/** Changes to the record of a version that exists. None of them is worth failing a publish for. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import { keysById } from '../../gtm/wire/ids.js';
import { own } from '../../model/objects.js';
import { problemsIn, warning, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { mergeSensitive, sensitiveFields } from '../../plan/mask.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import type { ContainerState } from '../prepare/read-state.js';
import { toRanges } from './id-ranges.js';
import { lineOf } from './json-line.js';
import { ownedIn, secretFields } from './metadata.js';
import { FORMAT, readNotes, withRecord, type Notes } from './notes.js';
import { carried, ownerOf, readRecord, type ContainerRecord } from './record.js';
import { secretsIn, secretsRecord } from './secrets.js';

/** Returns a warning if it fails. `consequence` says what then does not work. */
export async function amendRecord(
  container: ContainerApi,
  version: Version,
  notes: Notes,
  consequence: string,
): Promise<Problem[]> {
  // Reading puts the keys in one order.
  const canonical = (description: string) => lineOf(readNotes({ description }) ?? {});
  const description = withRecord(version.description, notes);
  if (canonical(description) === canonical(version.description)) return [];
  try {
    await container.updateVersionNotes(version, description);
    return [];
  } catch (cause) {
    return problemsIn(cause).map(({ message }) => warning(message, consequence));
  }
}

/** The part of a record that is about the version's own entities, in today's format. */
export function aboutContents(history: VersionHistory, version: ReadVersion): Notes {
  const { known } = history;
  const serverDefaults = [...new Set(known.flatMap(({ notes }) => notes?.serverDefaults ?? []))];
  const { fields } = secretsIn([version], known);
  return {
    format: FORMAT,
    ...secretsRecord(fields, version.snapshot, known),
    serverDefaults: version.notes?.serverDefaults ?? serverDefaults,
  };
}

/** Only a definition with an `owner` can have `prune: owned`. Any other is known by its path. */
const mayPrune = (owner: string) => !/\.(ya?ml|json)$/i.test(owner);

/** Whether the record, as it is, would make some owner's `prune: owned` delete too much or too little. */
function isOutdated(target: Target, record: ContainerRecord, live: ReadVersion): boolean {
  const owner = ownerOf(target);
  const had = record.owners.get(owner)?.ids;
  const has = new Set(ownedIn({ target, record }, live.snapshot));
  const others = [...record.owners].filter(([name]) => name !== owner && mayPrune(name));
  return [...keysById(live.snapshot).keys()].some(
    (id) =>
      has.has(id) !== (had?.has(id) ?? false) &&
      ((target.pruneOwned && has.has(id)) || others.some(([, { ids }]) => ids.has(id))),
  );
}

function hasUnrecordedSecret({ target, history }: ContainerState, live: ReadVersion): boolean {
  const { fields } = secretsIn([live], history.known);
  return Object.entries(sensitiveFields(target)).some(([key, paths]) =>
    paths.some((path) => !own(fields, key)?.includes(path)),
  );
}

/**
 * A deploy with nothing to do makes no version. It must still record an entity or a secret that has
 * come into the definition as GTM has it, and an entity that has been left to another owner.
 */
export async function recordAdoptions(state: ContainerState): Promise<Problem[]> {
  const { target, history, live, container } = state;
  if (!live) return [];
  const isDue = (record: ContainerRecord) =>
    isOutdated(target, record, live) || hasUnrecordedSecret(state, live);
  if (!isDue(state.record)) return [];
  // The plan may have read the live version's record alone, and a later version's is the one in force.
  const record = await readRecord(history, target);
  if (!isDue(record)) return [];
  const owner = ownerOf(target);
  const ids = ownedIn({ target, record }, live.snapshot);
  const holder = record.holder?.notes?.format === FORMAT ? record.holder : live;
  const stored =
    holder.notes?.format === FORMAT
      ? holder.notes
      : { handMade: true as const, ...holder.notes, ...aboutContents(history, holder) };
  // The live version is as the definition has it, so it counts as deployed.
  const owners = {
    ...carried(history, record).owners,
    [owner]: { version: live.id, ids: toRanges(ids) },
  };
  const secrets = secretsRecord(secretFields(state), live.snapshot, history.known);
  const formerSecrets = mergeSensitive([stored.formerSecrets ?? {}, secrets.secrets ?? {}]);
  const notes = {
    ...stored,
    ...(holder === live ? secrets : { formerSecrets }),
    ...(holder.notes?.format === 1 && { handMade: holder.notes.handMade }),
    anyOwner: record.anyOwner,
    owners,
  };
  const isStaged = notes.pending && isNewer(holder.id, live.id);
  const replaced = notes.owner === owner && !isStaged ? { owner: undefined, ids: undefined } : {};
  return amendRecord(
    container,
    holder,
    { ...notes, ...replaced },
    'Other runs will not know which entities and secrets this definition has. Run again.',
  );
}
