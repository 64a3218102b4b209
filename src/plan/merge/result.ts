/** What a pull reports. Plain data. */
import type { Key, Kind } from '../../model/entity.js';
import type { FieldConflict } from './entity.js';

export interface PulledChange {
  action: 'create' | 'update' | 'delete';
  kind: Kind;
  name: string;
  renamedFrom?: string;
  /** The dotted paths of an update. */
  fields: string[];
}

export interface Conflict extends Omit<FieldConflict, 'reason' | 'field'> {
  reason: FieldConflict['reason'] | 'onlyInGit' | 'onlyInGtm' | 'inUse';
  /** As git has it, if git has it. */
  key: Key;
  field?: string;
}

export type Keep = 'ours' | 'theirs';

export interface PulledContainer {
  container: string;
  name?: string;
  /** `live version 5`, `workspace "Promo"` or a file's path. Absent when the container has no such source. */
  source?: string;
  /** The version that the merge started from. */
  lastSynced?: string;
  liveVersion?: string;
  /** Set when the key is written. */
  syncedWith?: string;
  /** What came into git or, with `discard`, what stays out of it. */
  changes: PulledChange[];
  /** Those that `keep` settled. */
  conflicts: (Omit<Conflict, 'values'> & { kept: Keep })[];
}

export interface PullResult {
  containers: PulledContainer[];
  files: {
    /** An absolute path. */
    file: string;
    action: 'create' | 'update' | 'delete';
    /** What was edited in it. */
    subjects: string[];
    diff: string;
  }[];
}

/** Whether GTM had anything that git lacked. A newer version number alone is not worth a review. */
export const hasEdits = ({ changes, conflicts }: PulledContainer) =>
  changes.length + conflicts.length > 0;
