/** A container's versions as the model. */
import type { ContainerApi, Version } from '../gtm/container.js';
import { readSnapshot } from '../gtm/wire/read.js';
import type { Snapshot } from '../gtm/wire/wire.js';
import type { Entities } from '../model/entity.js';
import { UserError } from '../model/problem.js';
import { readNotes, type Notes } from './record/notes.js';

export interface ReadVersion extends Version {
  snapshot: Snapshot;
  notes?: Notes;
}

/** Gallery templates that `desired` also holds are read under its names. */
export function withSnapshot(
  container: ContainerApi,
  version: Version,
  desired?: Entities,
): ReadVersion {
  const { usageContext, containerId } = container;
  const snapshot = readSnapshot(version.wire, { usageContext, containerId, desired });
  return { ...version, snapshot, notes: readNotes(version) };
}

export async function requireLive(container: ContainerApi): Promise<Version> {
  const live = await container.live();
  if (live) return live;
  throw new UserError(
    `${container.publicId} has no published version.`,
    `\`${container.versionsCommand}\` lists what it has.`,
  );
}

/** `which` is `live`, `latest` or a number. */
export async function readVersion(
  container: ContainerApi,
  which: string,
  desired?: Entities,
): Promise<ReadVersion> {
  const id = which === 'latest' ? await container.latestId() : which;
  if (id === undefined)
    throw new UserError(`${container.publicId} has no version yet.`, 'Create one first.');
  return withSnapshot(
    container,
    id === 'live' ? await requireLive(container) : await container.version(id),
    desired,
  );
}
