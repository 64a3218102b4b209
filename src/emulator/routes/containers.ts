import { ACCOUNT_ID, ensureWorkspace, newContainer, PUBLIC_ID } from '../state/container.js';
import { ApiError, badRequest, orNotFound } from '../errors.js';
import { containerView } from '../http/views.js';
import { inContainer, page, type Call, type Route } from './route.js';

const account = { path: `accounts/${ACCOUNT_ID}`, accountId: ACCOUNT_ID, name: 'Emulator' };

function lookup({ query, store, autoCreate, switches }: Call) {
  if (query.has('tagId') === query.has('destinationId')) {
    throw badRequest('Exactly one of destination_id and tag_id must be set.');
  }
  const publicId = query.get('tagId') ?? '';
  if (!PUBLIC_ID.test(publicId)) throw new ApiError(404);
  const known = store.get(publicId);
  if (known) return known;
  const container = newContainer(publicId, orNotFound(autoCreate(publicId)), switches);
  ensureWorkspace(container);
  return store.add(container);
}

export const containerRoutes: Route[] = [
  {
    method: 'accounts.list',
    request: 'GET /accounts',
    query: ['pageToken', 'includeGoogleTags'],
    access: 'readAccounts',
    handle: (call) => page(call, 'account', [account], (item) => item),
  },
  {
    method: 'containers.lookup',
    request: 'GET /accounts/containers:lookup',
    query: ['tagId', 'destinationId'],
    access: 'read',
    handle: (call) => containerView(lookup(call)),
  },
  {
    method: 'containers.list',
    request: 'GET /accounts/{account}/containers',
    query: ['pageToken'],
    access: 'read',
    handle(call) {
      if (call.ids.account !== ACCOUNT_ID) throw new ApiError(404);
      return page(call, 'container', call.store.all(), containerView);
    },
  },
  inContainer({
    method: 'containers.get',
    request: 'GET ',
    access: 'read',
    handle: ({ container }) => containerView(container),
  }),
];
