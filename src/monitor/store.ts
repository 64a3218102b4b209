import type { Row } from './row.js';
import type { Tally } from './tally.js';

export interface Batch {
  /** The same in every retry, so that a store can tell a retry from new rows. */
  id: string;
  rows: Row[];
}

export interface Store {
  /** Throws a UserError if no write could ever succeed, such as for a missing table. */
  check(): Promise<void>;
  /** Called for one batch at a time, and again with that batch until it succeeds. */
  write(batch: Batch): Promise<void>;
  /** Adds the rows received from `since` on (epoch ms). Returns how many were unreadable. */
  read(since: number, tally: Tally): Promise<number>;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
