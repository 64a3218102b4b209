/** The recording while it is made. It is bounded, and holds no environment's code. */
import { isObject, mapValues, objectsIn } from '../model/objects.js';
import { StepError, type Entry, type Happening, type Hit, type Recording } from './recording.js';
import { VENDORS } from './vendors/index.js';

const MOST_ENTRIES = 10_000;
const MOST_BYTES = 20_000_000;
const MOST_PAGES = 200;
/** Also a code that is in the site's own snippet, and also inside another address or as a field. */
const AUTH_CODE = /(gtm_auth(?:=|%(?:25)*3D|":"))[\w-]+/gi;

export const withoutCodes = (text: string) => text.replace(AUTH_CODE, '$1hidden');

function revived(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(revived);
  if (!isObject(value)) return value;
  return value.$undefined === true ? undefined : mapValues(value, revived);
}

export class Log {
  readonly recording: Recording = {
    startedAt: Date.now(),
    entries: [],
    addresses: [],
    screenshots: new Map(),
    rewritten: [],
  };
  step = 0;
  private bytes = 0;
  private pages = 0;
  /** For each event of a vendor that mirrors, the addresses that it went to in this step. */
  private readonly mirrored = new Map<string, string[]>();

  constructor(private readonly onFull: (error: StepError) => void) {}

  add(happening: Happening & { time?: number }): void {
    const { entries, startedAt } = this.recording;
    // On its way through a banner's settings, autoconsent may click what reads as another choice.
    const isChoice = ({ kind, step }: Entry) => kind === 'choice' && step === this.step;
    if (happening.kind === 'choice' && entries.some(isChoice)) return;
    const text = withoutCodes(JSON.stringify(happening));
    this.bytes += text.length;
    if (happening.kind === 'page') this.pages++;
    if (entries.length >= MOST_ENTRIES || this.bytes > MOST_BYTES || this.pages > MOST_PAGES) {
      const limits = `${MOST_ENTRIES} entries, ${MOST_BYTES / 1e6} MB or ${MOST_PAGES} pages`;
      const hint = 'Look for a loop on the page, or split the journey.';
      return this.onFull(new StepError(`The recording has reached its limit of ${limits}.`, hint));
    }
    // A page may run on a clock of its own, so its time counts only while it is plausible.
    const now = Date.now();
    const { time: stated = now } = happening;
    const time = (Math.abs(now - stated) < 10_000 ? Math.min(stated, now) : now) - startedAt;
    const entry = { ...(revived(JSON.parse(text)) as object), time, step: this.step } as Entry;
    // What a page reports can arrive after a request that it made later.
    const before = entries.findLastIndex((one) => one.time <= time || one.step < this.step);
    entries.splice(before + 1, 0, entry);
  }

  /** What the recorder in the page sent. */
  addReport(json: string): void {
    for (const happening of JSON.parse(json) as unknown[])
      if (isObject(happening)) this.add(happening as Happening);
  }

  /** What the recorder in another tab sent. Its pushes would mix with those of the journey's page. */
  addNewTabReport(json: string, url: string): void {
    const hasContainer = objectsIn(JSON.parse(json)).some(
      ({ kind }) => kind === 'snippet' || kind === 'running',
    );
    if (hasContainer) this.add({ kind: 'newTab', url });
  }

  addHit(hit: Hit): void {
    const marks = VENDORS.find(({ id }) => id === hit.vendor)?.mirrors?.map(
      (name) => hit.fields[name],
    );
    if (marks) {
      const key = JSON.stringify([this.step, hit.vendor, hit.id, hit.event, marks]);
      const addresses = [...(this.mirrored.get(key) ?? []), hit.url];
      this.mirrored.set(key, addresses);
      // Only the address that is furthest ahead counts.
      const sentTo = (url: string) => addresses.filter((one) => one === url).length;
      if (addresses.some((url) => url !== hit.url && sentTo(url) >= sentTo(hit.url)))
        return this.add({ kind: 'copy', hit });
    }
    this.add({ kind: 'hit', hit });
  }
}
