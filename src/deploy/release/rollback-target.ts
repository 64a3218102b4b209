/** Which version a rollback with no number goes to. Where the records leave doubt, it refuses. */
import { UserError } from '../../model/problem.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import { isHandMade } from '../record/notes.js';
import {
  isBareCopyOf,
  isRollbackCopy,
  readRecord,
  type ContainerRecord,
} from '../record/record.js';

/** The version that a rollback took off the site, if the live one is the result of that. */
export function rolledBackFrom(
  { holder, undid, isOutOfOrder }: ContainerRecord,
  live: ReadVersion,
): string | undefined {
  if (live.notes?.restoredFrom) return live.notes.replaces;
  const last = undid.at(-1);
  const isRecorded = !isOutOfOrder && last?.to === live.id;
  return isRecorded && (holder !== live || last.at === live.id) ? last.from : undefined;
}

/** Whether the newest record agrees that gtmctl made this version live. */
async function isInOrder(
  history: VersionHistory,
  record: ContainerRecord,
  live: ReadVersion,
): Promise<boolean> {
  if (live.notes?.pending) return false;
  if (isBareCopyOf(await history.latest(), live.id)) return true;
  // A format 1 record above the live version is no deploy record, yet says what was live then.
  const newest =
    record.holder === live && live.notes?.format !== 1 ? live : await history.newest(() => true);
  if (!newest || newest === live || !isNewer(newest.id, live.id)) return true;
  if (isRollbackCopy(newest)) return record.undid.at(-1)?.to === live.id;
  const wasNotPublished = newest.notes?.pending || newest.notes?.format === 1;
  return wasNotPublished === true && newest.notes?.replaces === live.id;
}

async function likelyVersions(
  history: VersionHistory,
  { holder }: ContainerRecord,
  live: ReadVersion,
): Promise<string> {
  const headers = await history.headers();
  const below = headers.find(({ id }) => isNewer(live.id, id) && id !== '1');
  const recorded =
    holder && !holder.notes?.pending && !isRollbackCopy(holder)
      ? holder.id
      : holder?.notes?.replaces;
  const likely = [recorded, holder?.notes?.undid?.at(-1)?.to, live.notes?.replaces, below?.id];
  const listed = [...new Set(likely)].flatMap((id) => {
    const header = id !== live.id && headers.find((one) => one.id === id);
    return header ? `${header.id} ("${header.name}")` : [];
  });
  return listed.length > 0 ? `Likely versions: ${listed.join(', ')}. ` : '';
}

export async function versionToGoBackTo(history: VersionHistory): Promise<string> {
  const { container } = history;
  const live = history.requireLive();
  const record = await readRecord(history);
  // After a partial restore, the version that it replaced is the broken one.
  const recorded = live.notes?.restoredFrom ?? live.notes?.replaces;
  let why: string;
  if (isHandMade(live) && recorded === undefined)
    why = 'was made by hand, and what it replaced is not recorded';
  else if (!(await isInOrder(history, record, live)))
    why = 'was published out of order, or outside gtmctl, so what it replaced is not known';
  else if (recorded === undefined) why = 'is the first one published';
  else return recorded;
  throw new UserError(
    `Version ${live.id} of ${container.publicId} ${why}. Nothing was changed.`,
    `${await likelyVersions(history, record, live)}Pick one from \`${container.versionsCommand}\`, and pass --to-version N.`,
  );
}
