const STATUSES = ['success', 'failure', 'exception', 'timeout'] as const;
export type Status = (typeof STATUSES)[number];

/** Container ids end up in a command that an operator pastes, so the pattern is strict. */
export const CONTAINER_ID = /^GTM-[A-Z0-9]{1,20}$/;

/**
 * One tag's run, as both stores keep it. An event that fired no tag is one row with no tag: without
 * it, a broken trigger would look the same as an event that did not happen.
 */
export interface Row {
  format: 1;
  /** The collector's clock. Visitors' clocks can be years out, so reports use this one. */
  received_at: string;
  event_name: string;
  event_time: string;
  /** True in exactly one row of each event, so that events can be counted. */
  first_of_event: boolean;
  container_id: string | null;
  container_version: number | null;
  tag_id: string | null;
  tag_name: string | null;
  status: Status | null;
  execution_ms: number | null;
}

export function isStatus(value: unknown): value is Status {
  return STATUSES.includes(value as Status);
}

const isText = (value: unknown) => typeof value === 'string';
const isCount = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;

/** Checks the fields that a report reads. By hand, because it runs for millions of lines. */
export function isRow(value: unknown): value is Row {
  if (typeof value !== 'object' || value === null) return false;
  const row = value as Record<keyof Row, unknown>;
  return (
    row.format === 1 &&
    isText(row.received_at) &&
    isText(row.event_name) &&
    typeof row.first_of_event === 'boolean' &&
    (row.container_id === null || isText(row.container_id)) &&
    (row.container_version === null || isCount(row.container_version)) &&
    (row.tag_id === null || (isText(row.tag_id) && isStatus(row.status))) &&
    (row.tag_name === null || isText(row.tag_name)) &&
    (row.execution_ms === null || isCount(row.execution_ms))
  );
}
