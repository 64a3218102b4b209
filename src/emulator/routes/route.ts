import type { ACCESS } from '../http/access.js';
import {
  ACCOUNT_ID,
  publicIdOf,
  type Container,
  type WorkspaceContext,
} from '../state/container.js';
import { decode } from '../http/decode.js';
import { ApiError, badRequest, orNotFound } from '../errors.js';
import type { GalleryTemplate } from '../options.js';
import type { Store } from '../storage/store.js';
import type { Switches } from '../switches.js';
import { listField } from '../http/views.js';

/** The state that all requests share. */
export interface Service {
  store: Store;
  switches: Switches;
  gallery: GalleryTemplate[];
  pageSize: number;
  autoCreate: (publicId: string) => string | undefined;
}

export interface Call extends Service {
  verb: string;
  /** The ids in the path. */
  ids: Partial<Record<'account' | 'container' | 'workspace' | 'id', string>>;
  query: URLSearchParams;
  body: unknown;
}

export type ContainerCall = Call & { container: Container };
export type WorkspaceCall = Call & WorkspaceContext;

export interface Route {
  /** The end of its discovery id. */
  method: string;
  /** The verb, then the path. */
  request: string;
  query: string[];
  access: keyof typeof ACCESS;
  handle: (call: Call) => object | Promise<object>;
}

/** `request` is the verb, the path below the scope, and the query names: `GET /tags?pageToken`. */
type DefineRoute<Scope> = (
  method: string,
  request: string,
  access: Route['access'],
  handle: (call: Scope) => object,
) => Route;

export const route: DefineRoute<Call> = (method, spec, access, handle) => {
  const [request = '', ...query] = spec.split(/[?&]/);
  return { method, request, query, access, handle };
};

const below = (scope: string, request: string) => request.replace(' ', ` ${scope}`);

export const inContainer: DefineRoute<ContainerCall> = (method, request, access, handle) =>
  route(method, below('/accounts/{account}/containers/{container}', request), access, (call) => {
    if (call.ids.account !== ACCOUNT_ID) throw new ApiError(404);
    const publicId = orNotFound(publicIdOf(call.ids.container ?? ''));
    const work = (container: Container) => handle({ ...call, container });
    if (call.verb === 'GET') return work(orNotFound(call.store.get(publicId)));
    return call.store.change(publicId, work);
  });

/** A refused request leaves the workspace as it was. */
export const inWorkspace: DefineRoute<WorkspaceCall> = (method, request, access, handle) =>
  inContainer(method, below('/workspaces/{workspace}', request), access, (call) => {
    const id = call.ids.workspace ?? '';
    if (call.verb !== 'GET' && call.container.submitted.includes(id)) {
      throw badRequest('Workspace is already submitted.');
    }
    const workspace = orNotFound(call.container.workspaces.get(id));
    return workspace.entities.transaction(() => handle({ ...call, workspace }));
  });

/** The request's body as a message. Errors call it `name`. */
export const bodyOf = <T>(call: Call, message: string, name: string) =>
  decode<T>(message, call.body ?? {}, name, call.switches);

export function page<T>(call: Call, key: string, all: Iterable<T>, view: (item: T) => object) {
  const token = call.query.get('pageToken');
  const start = token ? Number(/^page-(\d+)$/.exec(token)?.[1]) : 0;
  if (Number.isNaN(start)) throw badRequest('pageToken: The value is invalid.');
  const items = [...all];
  const end = start + call.pageSize;
  return {
    ...listField(key, items.slice(start, end).map(view)),
    ...(end < items.length && { nextPageToken: `page-${end}` }),
  };
}
