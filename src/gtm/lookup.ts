/** From `GTM-XXXXXXX` to the account and container ids that the API's paths need. */
import type { tagmanager_v2 } from '@googleapis/tagmanager';
import { UserError } from '../model/problem.js';
import { PLACEHOLDER_ID, type Address } from '../model/target.js';
import { ContainerApi } from './container.js';
import { failedWith } from './errors.js';
import type { Session } from './session.js';

type Container = tagmanager_v2.Schema$Container;

/** More would only fill the quota's window sooner. */
const AT_ONCE = 5;

export class Directory {
  private readonly known = new Map<string, Container>();
  private readonly listed = new Set<string>();
  /** Lookups take turns, since one may find the other containers too. */
  private turn: Promise<unknown> = Promise.resolve();

  /** `wanted` is every container that the run will open, so that a fleet can be found with one list. */
  constructor(
    private readonly session: Session,
    private readonly wanted: readonly Address[],
  ) {}

  async open({ id, path }: Address): Promise<ContainerApi> {
    if (this.session.isGoogle && this.wanted.some((one) => one.id === PLACEHOLDER_ID)) {
      throw new UserError(
        `${PLACEHOLDER_ID} is a placeholder, not a container.`,
        "Put your container's id in the definition. To try gtmctl without Google, add --local.",
      );
    }
    return ContainerApi.open(this.session, { id, path }, () => {
      const found = this.turn.then(() => this.known.get(id) ?? this.lookUp(id));
      this.turn = found.catch(() => undefined);
      return found;
    });
  }

  private async lookUp(tagId: string): Promise<Container> {
    const operation = { role: 'Read', what: `find the container ${tagId}` } as const;
    const container = await this.session.request(operation, (api, options) =>
      api.lookup({ tagId }, options),
    );
    if (!container.accountId || !container.containerId) {
      throw new UserError(`The reply for ${tagId} is not a container.`, 'Check the endpoint.');
    }
    const found = { ...container, publicId: tagId };
    this.known.set(tagId, found);
    await this.listAccount(container.accountId);
    return found;
  }

  /** Reads pages only while that can still take fewer requests than a lookup for each. */
  private async listAccount(accountId: string): Promise<void> {
    if (this.listed.has(accountId)) return;
    const parent = `accounts/${accountId}`;
    const operation = {
      role: 'Read',
      what: `list the containers of account ${accountId}`,
    } as const;
    let pageToken: string | undefined;
    for (
      let pages = 1;
      pages < this.wanted.filter(({ id, path }) => !path && !this.known.has(id)).length;
      pages++
    ) {
      this.listed.add(accountId);
      const page = await this.session
        .request(operation, (api, options) => api.list({ parent, pageToken }, options))
        .catch((cause: unknown): tagmanager_v2.Schema$ListContainersResponse => {
          // A user may hold containers without the right to list their account.
          if (failedWith(cause, 403, 404, 501)) return {};
          throw cause;
        });
      for (const container of page.container ?? [])
        this.known.set(container.publicId ?? '', container);
      pageToken = page.nextPageToken ?? undefined;
      if (!pageToken) return;
    }
  }
}

/**
 * What `read` makes of each container, several at once. After a failure no further one is begun, and
 * the first container's error is thrown once the others have ended.
 */
export async function readEach<T>(
  session: Session,
  wanted: readonly Address[],
  read: (container: ContainerApi, index: number) => Promise<T>,
): Promise<T[]> {
  const directory = new Directory(session, wanted);
  const queue = wanted.entries();
  const results: Promise<T>[] = [];
  let hasFailed = false;
  async function work(): Promise<void> {
    for (const [index, address] of queue) {
      if (hasFailed) return;
      results[index] = directory.open(address).then((container) => read(container, index));
      await results[index].catch(() => (hasFailed = true));
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return Promise.all(results);
}
