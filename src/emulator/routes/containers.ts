import { ACCOUNT_ID, ensureWorkspace, newContainer, PUBLIC_ID } from '../state/container.js';
import { ApiError, badRequest, orNotFound } from '../errors.js';
import { containerView } from '../http/views.js';
import { inContainer, page, route, type Call, type Route } from './route.js';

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
  route('accounts.list', 'GET /accounts?pageToken&includeGoogleTags', 'readAccounts', (call) =>
    page(call, 'account', [account], (item) => item),
  ),
  route(
    'containers.lookup',
    'GET /accounts/containers:lookup?tagId&destinationId',
    'read',
    (call) => containerView(lookup(call)),
  ),
  route('containers.list', 'GET /accounts/{account}/containers?pageToken', 'read', (call) => {
    if (call.ids.account !== ACCOUNT_ID) throw new ApiError(404);
    return page(call, 'container', call.store.all(), containerView);
  }),
  inContainer('containers.get', 'GET ', 'read', ({ container }) => containerView(container)),
];
