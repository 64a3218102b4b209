/** The API's methods for one container. Each write here survives a lost reply. */
import type { tagmanager_v2 } from '@googleapis/tagmanager';
import { versionsCommand } from '../model/command.js';
import { problemsIn, UserError } from '../model/problem.js';
import { parsePath, type Address } from '../model/target.js';
import { isObject, objectsIn } from '../model/objects.js';
import {
  ApiError,
  failedWith,
  isQuota,
  mayHaveArrived,
  MissingVersion,
  type Operation,
} from './errors.js';
import type { Containers, Send, Session } from './session.js';
import { changedIds } from './wire/ids.js';
import { usageContextOf } from './wire/read.js';
import { text, type Wire } from './wire/wire.js';

export interface Version {
  id: string;
  name: string;
  description: string;
  fingerprint?: string;
  wire: Wire;
}

export function versionOf(data: object): Version {
  const wire = data as Wire;
  const id = text(wire.containerVersionId);
  if (id === undefined)
    throw new UserError('The reply is not a container version.', 'Check the endpoint.');
  return {
    id,
    name: text(wire.name) ?? '',
    description: text(wire.description) ?? '',
    fingerprint: text(wire.fingerprint),
    wire,
  };
}

type Options = Parameters<Send<unknown>>[1];
type SendPage = (
  containers: Containers,
  pageToken: string | undefined,
  options: Options,
) => Promise<{ data: object }>;

/** No person answers a question this fast, so no prompt can have come between. */
const STRAIGHT_AFTER_MILLISECONDS = 500;

/** `latest` is read only when nothing is live. */
interface FirstReads {
  live?: Version;
  latest?: Version;
}

export class ContainerApi {
  readonly publicId: string;
  readonly containerId: string;
  readonly path: string;
  readonly usageContext: string;
  readonly features: Wire;
  /** Made so far, the one that found the container included. */
  requests = 1;
  /** A publish was sent and its result is not known, whatever error ended the run after that. */
  mayHavePublished = false;
  /** What was read to confirm a path, for the first reader that needs it. */
  private readAhead?: FirstReads;
  private lastLiveRead?: { id?: string; activity: number; at: number };

  constructor(
    readonly session: Session,
    container: tagmanager_v2.Schema$Container,
  ) {
    this.publicId = container.publicId ?? '';
    this.containerId = container.containerId ?? '';
    this.path = `accounts/${container.accountId}/containers/${this.containerId}`;
    this.usageContext = usageContextOf(container);
    this.features = isObject(container.features) ? container.features : {};
  }

  /**
   * A version read at `path` says which container it is of. That read is one which a run needs
   * anyway, so it saves the lookup, and still counts if the lookup only confirms the path.
   */
  static async open(
    session: Session,
    { id: publicId, path }: Address,
    lookUp: () => Promise<tagmanager_v2.Schema$Container>,
  ): Promise<ContainerApi> {
    const ids = parsePath(path);
    if (!ids) return new ContainerApi(session, await lookUp());
    const guess = new ContainerApi(session, { publicId, ...ids });
    const reads: FirstReads = {};
    try {
      reads.live = await guess.live();
      const latestId = reads.live ? undefined : await guess.latestId();
      if (latestId) reads.latest = await guess.findVersion(latestId);
    } catch (cause) {
      if (!failedWith(cause, 400, 403) || isQuota(cause.failure)) throw cause;
      return new ContainerApi(session, await lookUp());
    }
    const stated = (reads.live ?? reads.latest)?.wire.container;
    const isConfirmed = isObject(stated) && stated.publicId === publicId && stated.usageContext;
    const container = new ContainerApi(
      session,
      isConfirmed ? { ...stated, ...ids } : await lookUp(),
    );
    if (container.path !== guess.path) return container;
    container.requests = guess.requests - (isConfirmed ? 1 : 0);
    container.lastLiveRead = guess.lastLiveRead;
    container.readAhead = reads;
    return container;
  }

  /** The live version as a run starts. */
  async firstReads(): Promise<FirstReads> {
    const { readAhead } = this;
    this.readAhead = undefined;
    return readAhead ?? { live: await this.live() };
  }

  /** The command that lists this container's versions. */
  get versionsCommand(): string {
    return this.session.suggest(versionsCommand(this.publicId));
  }

  /** A page of the GTM UI. */
  link(page: string): string {
    return `https://tagmanager.google.com/#/${page.startsWith('versions/') ? 'versions' : 'container'}/${this.path}/${page}`;
  }

  call<T>(
    role: Operation['role'],
    what: string,
    send: Send<T>,
    more: Partial<Operation> = {},
  ): Promise<T> {
    this.requests++;
    return this.session.request({ role, what: `${what} of ${this.publicId}`, ...more }, send);
  }

  async list(what: string, key: string, send: SendPage): Promise<Wire[]> {
    const items: Wire[] = [];
    const used = new Set<string | undefined>();
    let pageToken: string | undefined;
    do {
      used.add(pageToken);
      const page = (await this.call('Read', `list the ${what}`, (api, options) =>
        send(api, pageToken, options),
      )) as Wire;
      items.push(...objectsIn(page[key]));
      pageToken = text(page.nextPageToken) || undefined;
    } while (!used.has(pageToken));
    return items;
  }

  /** Undefined when nothing is published. */
  async live(): Promise<Version | undefined> {
    const parent = this.path;
    const data = await orMissing(
      this.call('Read', 'read the live version', (api, o) => api.versions.live({ parent }, o)),
    );
    const version = data && versionOf(data);
    this.lastLiveRead = { id: version?.id, activity: this.session.activity, at: performance.now() };
    return version;
  }

  /** The live version, with room in the quota for one more request. A read made straight before counts. */
  async liveIdNow(): Promise<string | undefined> {
    const { lastLiveRead: last, session } = this;
    const isFresh =
      last?.activity === session.activity &&
      performance.now() - last.at < STRAIGHT_AFTER_MILLISECONDS &&
      session.secondsFor(1) === 0;
    if (isFresh) return last.id;
    await session.waitForSlots(2);
    return (await this.live())?.id;
  }

  async latestId(): Promise<string | undefined> {
    const parent = this.path;
    const header = await orMissing(
      this.call('Read', 'find the latest version', (api, o) =>
        api.version_headers.latest({ parent }, o),
      ),
    );
    // Id 0 stands for "no version", and cannot be read.
    const id = text(header?.containerVersionId);
    return id === '0' ? undefined : id;
  }

  /** Undefined when it was deleted, or never existed. */
  async findVersion(id: string): Promise<Version | undefined> {
    const path = `${this.path}/versions/${id}`;
    const data = await orMissing(
      this.call('Read', `read version ${id}`, (api, o) => api.versions.get({ path }, o)),
    );
    return data && versionOf(data);
  }

  async version(id: string): Promise<Version> {
    const version = await this.findVersion(id);
    if (version) return version;
    throw this.missingVersion(id);
  }

  missingVersion(id: string): MissingVersion {
    return new MissingVersion(
      `${this.publicId} has no version ${id}.`,
      `\`${this.versionsCommand}\` lists them.`,
    );
  }

  versionHeaders(): Promise<Wire[]> {
    return this.list('versions', 'containerVersionHeader', (api, pageToken, o) =>
      api.version_headers.list({ parent: this.path, pageToken }, o),
    );
  }

  /** Only the publish gate calls this. `check` runs straight before each attempt. */
  async publish(
    { id, fingerprint }: Pick<Version, 'id' | 'fingerprint'>,
    check: () => Promise<void>,
  ): Promise<void> {
    const path = `${this.path}/versions/${id}`;
    const isLive = async () => (await this.live())?.id === id;
    // A failure of the check's own read must not pass for a publish whose reply was lost.
    const precondition = () =>
      check().catch((cause: unknown) => {
        throw cause instanceof ApiError ? new UserError(cause.problems) : cause;
      });
    const { compilerError } =
      await this.session.retryWrite<tagmanager_v2.Schema$PublishContainerVersionResponse>(
        () =>
          this.call(
            'Publish',
            `publish version ${id}`,
            (api, o) => api.versions.publish({ path, fingerprint }, o),
            { precondition },
          ).catch((cause: unknown) => {
            this.mayHavePublished ||= mayHaveArrived(cause);
            throw cause;
          }),
        async () => ((await isLive()) ? {} : undefined),
      );
    if (!compilerError) return;
    // It is not documented that this failure leaves the live version alone.
    this.mayHavePublished = true;
    this.mayHavePublished = await isLive();
    throw new UserError(
      `GTM could not compile version ${id} of ${this.publicId}, ${this.mayHavePublished ? 'yet gives it as the live one' : 'so it is not live'}.`,
      `The GTM UI gives the reason: ${this.link(`versions/${id}`)}`,
    );
  }

  /** Saves a copy of the version as the newest one, and returns the copy. */
  setLatest({ id, wire }: Version, latestBefore: string | undefined): Promise<Version> {
    const path = `${this.path}/versions/${id}`;
    return this.session.retryWrite(
      async () =>
        versionOf(
          await this.call('Edit', `make version ${id} the latest`, (api, o) =>
            api.versions.set_latest({ path }, o),
          ),
        ),
      async () => {
        const latest = await this.latestId();
        const copy = latest && latest !== latestBefore ? await this.findVersion(latest) : undefined;
        return copy && changedIds(wire, copy.wire).length === 0 ? copy : undefined;
      },
    );
  }

  async updateVersionNotes(version: Version, description: string): Promise<void> {
    await this.session.retryWrite<unknown>(
      () => this.sendNotes(version, description),
      async () => (await this.version(version.id)).description === description || undefined,
    );
  }

  /** One attempt, for a run that has failed already. */
  async tryUpdateVersionNotes(version: Version, description: string): Promise<void> {
    await this.sendNotes(version, description, { outlastsInterrupt: true }).catch(problemsIn);
  }

  private sendNotes({ id, name }: Version, description: string, more?: Partial<Operation>) {
    const request = { path: `${this.path}/versions/${id}`, requestBody: { name, description } };
    return this.call(
      'Approve',
      `update the notes of version ${id}`,
      (api, o) => api.versions.update(request, o),
      more,
    );
  }
}

async function orMissing<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (cause) {
    if (failedWith(cause, 404)) return undefined;
    throw cause;
  }
}
