/** What a merge of one container starts from. */
import type { Entities, Key } from '../../model/entity.js';
import type { Target } from '../../model/target.js';
import type { ServerDefaults } from '../diff.js';
import type { SensitiveFields } from '../mask.js';

export interface Sides {
  target: Target;
  /** Absent when no version has been synced. Every difference is then a conflict. */
  base?: Entities;
  theirs: Entities;
  /** From `base` to `theirs`, by id. */
  renames: ReadonlyMap<Key, Key>;
  /** Only when the source is not the live version. `renames` leads from it to `theirs`. */
  live?: { entities: Entities; renames: ReadonlyMap<Key, Key> };
  /** Another owner's entities, by their keys in `base` or `theirs`. */
  foreign: ReadonlySet<Key>;
  /** What this owner deployed, by its keys in `base`. */
  deployed: ReadonlySet<Key>;
  /** By the keys in `base` or `theirs`. */
  sensitive: SensitiveFields;
  defaults?: ServerDefaults;
}
