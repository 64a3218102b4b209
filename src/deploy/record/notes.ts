/** A version's notes: a summary for people, then one line of JSON for gtmctl to read back. */
import stableStringify from 'fast-json-stable-stringify';
import type { Version } from '../../gtm/container.js';
import { label } from '../../model/kinds.js';
import { isObject, mapValues } from '../../model/objects.js';
import { printable } from '../../model/text.js';
import { SIGNS, type Change } from '../../plan/diff.js';
import type { SensitiveFields } from '../../plan/mask.js';

export interface Notes {
  /** The version that was live when this one was published. */
  replaces?: string;
  commit?: string;
  /** Someone else built the version, and gtmctl only published it. */
  handMade?: true;
  sensitive?: SensitiveFields;
  /** What GTM added to the entities it was sent, so that later plans do not try to remove it. */
  serverDefaults?: string[];
}

export type Metadata = Pick<Notes, 'sensitive' | 'serverDefaults'>;

const FORMAT = 1;
const MOST_LINES = 40;
const RECORD = /^gtmctl:(\{.*\})\s*$/m;
const REPLACES = /^Replaces version \d+\.\r?\n/m;

const texts = (value: unknown) =>
  Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];

/** Undefined for a version that gtmctl has not written to. Fields of a later format are ignored. */
export function readNotes(version: Pick<Version, 'description'> | undefined): Notes | undefined {
  let record: unknown;
  try {
    record = JSON.parse(RECORD.exec(version?.description ?? '')?.[1] ?? '');
  } catch {
    return undefined;
  }
  if (!isObject(record)) return undefined;
  const { replaces, commit, handMade, sensitive, serverDefaults } = record;
  return {
    ...(typeof replaces === 'string' && /^\d+$/.test(replaces) && { replaces }),
    ...(typeof commit === 'string' && { commit }),
    ...(handMade === true && { handMade }),
    ...(isObject(sensitive) && { sensitive: mapValues(sensitive, texts) }),
    ...(serverDefaults !== undefined && { serverDefaults: texts(serverDefaults) }),
  };
}

export function isHandMade(version: Version): boolean {
  const notes = readNotes(version);
  return notes ? notes.handMade === true : true;
}

function filled(notes: Notes): Notes {
  const entries = Object.entries(notes).filter(
    ([, value]) => typeof value !== 'object' || Object.keys(value as object).length > 0,
  );
  return Object.fromEntries(entries);
}

function footer(notes: Notes): string {
  const record = `gtmctl:${JSON.stringify({ format: FORMAT, ...filled(notes) })}`;
  return notes.replaces ? `Replaces version ${notes.replaces}.\n${record}` : record;
}

/** Names and counts only: a value could be a secret. */
export function describeVersion(
  changes: readonly Change[],
  notes: Notes,
  reason = '',
): { name: string; notes: string } {
  const count = (action: Change['action']) =>
    changes.filter((change) => change.action === action).length;
  const summary = `${count('create')} created, ${count('update')} updated, ${count('delete')} deleted`;
  const lines = [
    `${reason || 'Deployed by gtmctl'}: ${summary}.`,
    ...changes
      .slice(0, MOST_LINES)
      .map((change) => `${SIGNS[change.action]} ${printable(label(change))}`),
    ...(changes.length > MOST_LINES ? [`… and ${changes.length - MOST_LINES} more`] : []),
    '',
    ...(notes.commit ? [`Commit ${notes.commit}`] : []),
    footer(notes),
  ];
  return {
    name: `gtmctl - ${reason || summary}${notes.commit ? ` (${notes.commit.slice(0, 7)})` : ''}`,
    notes: lines.join('\n'),
  };
}

/** The version's notes with these entries put right. Undefined when they say so already. */
export function amendedNotes(version: Version, entries: Notes): string | undefined {
  const stored = readNotes(version) ?? { handMade: true };
  const notes: Notes = { ...stored, ...entries };
  if (stableStringify(filled(notes)) === stableStringify(filled(stored))) return undefined;
  const prose = version.description.replace(REPLACES, '').replace(RECORD, '').trimEnd();
  return `${prose}\n${footer(notes)}`.trimStart();
}
