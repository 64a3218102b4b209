/** Changes to the record of a version that exists. None of them is worth failing a publish for. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import { problemsIn, warning, type Problem } from '../../model/problem.js';
import type { ContainerState } from '../prepare/read-state.js';
import { toRanges } from './id-ranges.js';
import { lineOf } from './json-line.js';
import { ownedIn } from './metadata.js';
import { FORMAT, readNotes, withRecord, type Notes } from './notes.js';
import { carried, ownerOf } from './record.js';
import { secretsIn, secretsRecord } from './secrets.js';
import type { ReadVersion, VersionHistory } from '../history.js';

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

/**
 * A deploy with nothing to do makes no version. With `prune: owned` it must still record an entity
 * that has come into the definition as GTM has it, or removing it later would leave it running.
 */
export async function recordOwnership(state: ContainerState): Promise<Problem[]> {
  const { target, history, record, live, container } = state;
  if (!target.pruneOwned || !live) return [];
  const owner = ownerOf(target);
  const ids = ownedIn(state, live.snapshot);
  if (ids.every((id) => record.owners.get(owner)?.ids.has(id))) return [];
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
  const notes = {
    ...stored,
    ...(holder.notes?.format === 1 && { handMade: holder.notes.handMade }),
    anyOwner: record.anyOwner,
    owners,
  };
  const own = notes.owner === owner ? { owner: undefined, ids: undefined } : {};
  return amendRecord(
    container,
    holder,
    { ...notes, ...own },
    '`prune: owned` will not delete what this deploy adopted.',
  );
}
