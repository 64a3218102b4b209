import {
  BigQuery,
  type QueryResultsOptions,
  type QueryRowsResponse,
  type Table,
} from '@google-cloud/bigquery';
import { UserError } from '../model/problem.js';
import { endsWithin } from './deadline.js';
import type { Row } from './row.js';
import { errorMessage, type Batch, type Store } from './store.js';
import { EXACT_BELOW_MS, type EventKey, type FireKey, type Tally } from './tally.js';

/** The only text that is ever put into SQL, so it allows no quote, space or backslash. */
const TABLE_NAME = /^((?:[a-z0-9.-]+:)?[a-z][a-z0-9-]*)[.:](\w+)\.([\w-]+)$/;
const TRANSIENT_ERROR = /^(429|5\d\d|ECONN\w+|ETIMEDOUT|EAI_AGAIN|ENOTFOUND|EPIPE)$/;
const REQUEST_MS = 30_000;
const PAGE_ROWS = 10_000;

/** What the client throws: an HTTP status, or for a refused insert the errors of each row. */
interface ClientError {
  code?: number | string;
  errors?: { errors?: { reason?: string; message?: string }[] }[];
}

export class BigQueryStore implements Store {
  readonly #name: string;
  readonly #projectId: string;
  readonly #table: Table;

  constructor(name: string) {
    const [, projectId, dataset, table] = TABLE_NAME.exec(name) ?? [];
    if (!projectId || !dataset || !table) {
      throw new UserError(`"${name}" is not a BigQuery table. Write it as PROJECT.DATASET.TABLE.`);
    }
    this.#name = `${projectId}.${dataset}.${table}`;
    this.#projectId = projectId;
    // The queue does the retrying, so a failure must be reported at once.
    this.#table = new BigQuery({ projectId, autoRetry: false }).dataset(dataset).table(table);
  }

  async check(): Promise<void> {
    try {
      await endsWithin(REQUEST_MS, this.#table.getMetadata());
    } catch (error) {
      // An outage must not keep a new instance from starting and queueing rows.
      const { code } = error as ClientError;
      if (TRANSIENT_ERROR.test(String(code))) return;
      throw new UserError(`Cannot use the BigQuery table ${this.#name}: ${errorMessage(error)}`);
    }
  }

  /** All or nothing, so a retry repeats the whole batch, under the same insert ids. */
  async write({ id, rows }: Batch): Promise<void> {
    const insert = this.#table.insert(
      rows.map((row, index) => ({ insertId: `${id}-${index}`, json: verbatim(row) })),
      { raw: true, partialRetries: 0 },
    );
    const answered = await endsWithin(REQUEST_MS, insert).catch((error: ClientError) => {
      const cause = error.errors
        ?.flatMap((row) => row.errors ?? [])
        .find((problem) => problem.reason !== 'stopped');
      throw new Error(cause?.message ?? errorMessage(error), { cause: error });
    });
    if (!answered) throw new Error(`BigQuery gave no answer in ${REQUEST_MS / 1000} seconds.`);
  }

  /** BigQuery does the counting, so the download grows with the variety of rows, not their number. */
  async read(since: number, tally: Tally): Promise<number> {
    const from = `FROM \`${this.#name}\` WHERE received_at >= TIMESTAMP_MILLIS(@since)`;
    const events = `
      SELECT container_id, container_version, event_name,
        UNIX_MILLIS(TIMESTAMP_TRUNC(received_at, MINUTE)) AS minute_ms, COUNT(*) AS n
      ${from} AND first_of_event GROUP BY 1, 2, 3, 4`;
    const fires = `
      SELECT container_id, container_version, event_name, tag_id, tag_name, status,
        IF(execution_ms < ${EXACT_BELOW_MS}, execution_ms, DIV(execution_ms + 5, 10) * 10) AS ms,
        COUNT(*) AS n
      ${from} AND tag_id IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6, 7`;

    // Events first: rows that arrive between the two queries can then add fires, but never make a tag look silent.
    for await (const group of this.#query<EventKey & { minute_ms: number }>(events, since)) {
      tally.addEvents(group, group.minute_ms, group.n);
    }
    for await (const group of this.#query<FireKey & { ms: number | null }>(fires, since)) {
      tally.addFires({ ...group, execution_ms: group.ms }, group.n);
    }
    return 0;
  }

  async *#query<T>(query: string, since: number): AsyncGenerator<T & { n: number }> {
    try {
      const client = new BigQuery({ projectId: this.#projectId });
      const [job] = await client.createQueryJob({ query, params: { since } });
      // Not the client's stream, which takes maxResults for the total and stops there.
      let next: QueryResultsOptions | null | undefined = {
        maxResults: PAGE_ROWS,
        autoPaginate: false,
      };
      while (next) {
        const page: QueryRowsResponse = await job.getQueryResults(next);
        yield* page[0] as (T & { n: number })[];
        next = page[1];
      }
    } catch (error) {
      throw new UserError(`Cannot read the BigQuery table ${this.#name}: ${errorMessage(error)}`);
    }
  }
}

/** The client replaces "{{projectId}}" in every string it can reach, which a tag's name may contain. */
const verbatim = (row: Row) => ({ toJSON: () => row });
