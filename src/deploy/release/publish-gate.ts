/** Makes a version live. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import { ApiError } from '../../gtm/errors.js';
import { warning, type Problem } from '../../model/problem.js';
import { amendedNotes, readNotes, type Metadata } from '../record/notes.js';

/**
 * A rollback trusts a version's notes on what it replaced. They are put right first when the
 * version was built by hand, or while another one was live, or when they lack what this run has
 * learnt. A version that is live already only gets its notes. Returns warnings.
 */
export async function release(
  container: ContainerApi,
  version: Version,
  live: string | undefined,
  metadata: Metadata = {},
): Promise<Problem[]> {
  const warnings: Problem[] = [];
  const recorded = readNotes(version)?.replaces;
  const replaces = version.id === live ? recorded : live;
  const notes = amendedNotes(version, { ...metadata, replaces });
  let current = version;
  try {
    if (notes !== undefined) current = await container.updateVersionNotes(version, notes);
  } catch (cause) {
    if (!(cause instanceof ApiError)) throw cause;
    const hint =
      replaces === recorded
        ? 'The next plan may show values that GTM added as changes.'
        : `A rollback of this version needs --to-version${live ? ` ${live}` : ''}.`;
    warnings.push(warning(cause.message, hint));
  }
  if (version.id !== live) await container.publish(current);
  return warnings;
}
