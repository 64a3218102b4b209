import { CONTAINER_ID, isStatus, type Row } from './row.js';

const MAX_TAGS = 200;
const MAX_TEXT = 500;
const MAX_EXECUTION_MS = 86_400_000;
const TAG_KEY = /^tag\d+(id|nm|st|et)$/;

/** The message names a known key and never repeats the sender's text. */
export class MalformedHit extends Error {}

/** The rows of one hit. Unknown keys are ignored, and so never stored. */
export function parseHit(query: string, receivedAt: Date): Row[] {
  const fields = new Fields(query);
  const version = fields.optional('containerVersion', /^\d{1,9}$/);
  const event: Row = {
    format: 1,
    received_at: receivedAt.toISOString(),
    event_name: fields.required('eventName'),
    event_time: new Date(Number(fields.required('eventTimestamp', /^\d{1,13}$/))).toISOString(),
    first_of_event: (fields.optional('batch', /^[1-9]\d{0,3}$/) ?? '1') === '1',
    container_id: fields.optional('containerId', CONTAINER_ID),
    container_version: version === null ? null : Number(version),
    tag_id: null,
    tag_name: null,
    status: null,
    execution_ms: null,
  };

  const rows: Row[] = [];
  for (let n = 1; fields.unread.has(`tag${n}id`); n++) {
    if (n > MAX_TAGS) throw new MalformedHit(`a hit holds at most ${MAX_TAGS} tags`);
    rows.push({ ...event, first_of_event: event.first_of_event && n === 1, ...tag(fields, n) });
  }
  if ([...fields.unread.keys()].some((key) => TAG_KEY.test(key))) {
    throw new MalformedHit('tags must be numbered from 1 without a gap, each with an id');
  }
  // A substring keeps its whole URL alive. A copy makes a waiting row cost only its own size.
  return structuredClone(rows.length > 0 ? rows : [event]);
}

function tag(fields: Fields, n: number) {
  const status = fields.required(`tag${n}st`);
  if (!isStatus(status)) throw new MalformedHit(`tag${n}st is not a status`);
  // Templates that join strings send a missing value as the word "undefined".
  const name = fields.optional(`tag${n}nm`);
  const time = Number(fields.optional(`tag${n}et`, /^(-?\d+(\.\d+)?|undefined)$/) ?? NaN);
  return {
    tag_id: fields.required(`tag${n}id`),
    tag_name: name === 'undefined' ? null : name,
    status,
    // A clock that was set, or a device that slept, gives a correct status with a wrong time.
    execution_ms: time >= 0 && time <= MAX_EXECUTION_MS ? Math.round(time) : null,
  };
}

class Fields {
  readonly unread = new Map<string, string>();
  readonly #repeated = new Set<string>();

  constructor(query: string) {
    for (const [key, value] of new URLSearchParams(query)) {
      if (this.unread.has(key)) this.#repeated.add(key);
      this.unread.set(key, value);
    }
  }

  optional(key: string, form?: RegExp): string | null {
    const value = this.unread.get(key);
    this.unread.delete(key);
    if (this.#repeated.has(key)) throw new MalformedHit(`${key} is given twice`);
    if (!value) return null;
    if (value.length > MAX_TEXT) throw new MalformedHit(`${key} is over ${MAX_TEXT} characters`);
    if (form && !form.test(value)) throw new MalformedHit(`${key} has the wrong form`);
    return value;
  }

  required(key: string, form?: RegExp): string {
    const value = this.optional(key, form);
    if (value === null) throw new MalformedHit(`${key} is missing`);
    return value;
  }
}
