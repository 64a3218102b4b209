/** A version's notes: a summary for people, then the record, which gtmctl reads back. */
import { z } from 'zod';
import type { Version } from '../../gtm/container.js';
import { label } from '../../model/kinds.js';
import { FORBIDDEN_IN_NAME } from '../../model/references.js';
import { printable } from '../../model/text.js';
import { SIGNS, type Change } from '../../plan/diff.js';
import { fieldPaths, lineOf, optional, readLine, withoutLine } from './json-line.js';

export const FORMAT = 2;

const version = z.string().regex(/^\d+$/);
const ids = z.record(z.string(), z.string());

/** What a rollback or a partial restore undid. `at` is the latest version afterwards. */
const undo = z.object({
  from: version,
  to: version,
  at: optional(version),
  copy: optional(z.literal(true)),
});

/** Format 1 has `replaces`, `commit`, `handMade`, `sensitive` and `serverDefaults` alone. */
const schema = z.object({
  format: z.number().catch(1),
  /** Counts up with each record. Notes can be amended, so the highest version may not have the newest. */
  sequence: optional(z.number()),
  /** The version that was live when this one was published or, while it is pending, built. */
  replaces: optional(version),
  commit: optional(z.string()),
  subject: optional(z.string()),
  /** Someone else built the version, and gtmctl only published it. */
  handMade: optional(z.literal(true)),
  /** gtmctl built it and did not publish it: it is for an environment, or its run failed. */
  pending: optional(z.literal(true)),
  environment: optional(z.string()),
  /** The owner that built it, and the entities that it owns in it. */
  owner: optional(z.string()),
  ids: optional(ids),
  onDrift: optional(z.literal('refuse')),
  /** The entities that gtmctl changed from the version replaced, and those that GTM added then. */
  wrote: optional(ids),
  serverAdded: optional(ids),
  /** Each owner's last deploy before this version. */
  owners: optional(z.record(z.string(), z.object({ version, ids: optional(ids) }))),
  /** The last deploy with a format 1 record, which stands for any owner. */
  anyOwner: optional(version),
  /** For a partial restore: the version that the entities came from. */
  restoredFrom: optional(version),
  undid: optional(z.array(undo)),
  /** The fields that hold secrets, by entity key and by id, and those that once did. */
  sensitive: optional(fieldPaths),
  secrets: optional(fieldPaths),
  formerSecrets: optional(fieldPaths),
  /** What GTM added to the entities it was sent, so that later plans do not try to remove it. */
  serverDefaults: optional(z.array(z.string())),
});

export type Notes = z.infer<typeof schema>;
export type Undo = z.infer<typeof undo>;

const MOST_LINES = 40;
const LONGEST_SUBJECT = 120;
const REPLACES = /^Replaces version \d+\.\r?\n/m;
const NAME_PREFIX = 'gtmctl';

/** Undefined for a version that gtmctl has not written to. Fields of a later format are ignored. */
export function readNotes({ description }: Pick<Version, 'description'>): Notes | undefined {
  const notes = readLine(description, schema);
  // Format 1 says that a version is a partial restore in its first line alone.
  const restoredFrom = /^Restored from version (\d+):/.exec(description)?.[1];
  return notes?.format === 1 && restoredFrom ? { ...notes, restoredFrom } : notes;
}

export const isHandMade = ({ notes }: { notes?: Notes }) => !notes || notes.handMade === true;

/** A version's header has its name and no notes, so the name says which versions are worth reading. */
export const isNamedByGtmctl = (name: string) => name.startsWith(NAME_PREFIX);

export function versionName(title: string, commit?: string): string {
  const allowed = Array.from(printable(title), (one) => (FORBIDDEN_IN_NAME.test(one) ? ' ' : one));
  const short = allowed.slice(0, LONGEST_SUBJECT).join('').replace(/\s+/g, ' ').trim();
  const day = new Date().toISOString().slice(0, 10);
  return `${NAME_PREFIX} - ${short}, ${day}${commit ? ` (${commit.slice(0, 7)})` : ''}`;
}

export const dayInName = (name: string) =>
  isNamedByGtmctl(name) ? /, (\d{4}-\d\d-\d\d)(?: \(\w+\))?$/.exec(name)?.[1] : undefined;

/** The text for people, with this record in place of any that it has. */
export function withRecord(description: string, notes: Notes): string {
  const replaces = notes.replaces ? `Replaces version ${notes.replaces}.\n` : '';
  return `${withoutLine(description.replace(REPLACES, ''))}\n${replaces}${lineOf(notes)}`.trimStart();
}

/** Names and counts only: a value could be a secret. */
export function describeVersion(changes: readonly Change[], notes: Notes) {
  const count = (action: Change['action']) =>
    changes.filter((change) => change.action === action).length;
  const summary = `${count('create')} created, ${count('update')} updated, ${count('delete')} deleted`;
  const restored = notes.restoredFrom && `Restored from version ${notes.restoredFrom}`;
  const lines = [
    `${restored ?? 'Deployed by gtmctl'}: ${summary}.`,
    ...changes
      .slice(0, MOST_LINES)
      .map((change) => `${SIGNS[change.action]} ${printable(label(change))}`),
    ...(changes.length > MOST_LINES ? [`… and ${changes.length - MOST_LINES} more`] : []),
    ...(notes.commit ? ['', `Commit ${notes.commit}`] : []),
  ];
  return {
    name: versionName(restored ?? notes.subject ?? summary, notes.commit),
    description: withRecord(lines.join('\n'), notes),
  };
}
