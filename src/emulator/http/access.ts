import { ApiError } from '../errors.js';
import type { Grant, Quota, Role } from '../options.js';
import type { Switches } from '../switches.js';

const ROLES: Role[] = ['read', 'edit', 'approve', 'publish'];

/** What a method requires: any one of the scopes, and at least the role. */
export const ACCESS = {
  read: { scopes: ['readonly', 'edit.containers'], role: 'read' },
  readVersions: { scopes: ['readonly', 'edit.containers', 'edit.containerversions'], role: 'read' },
  readAccounts: { scopes: ['readonly', 'edit.containers', 'manage.accounts'], role: 'read' },
  edit: { scopes: ['edit.containers'], role: 'edit' },
  deleteWorkspace: { scopes: ['delete.containers'], role: 'edit' },
  preview: { scopes: ['edit.containerversions'], role: 'edit' },
  setLatest: { scopes: ['edit.containers'], role: 'approve' },
  version: { scopes: ['edit.containerversions'], role: 'approve' },
  publish: { scopes: ['publish'], role: 'publish' },
} satisfies Record<string, Required<Grant>>;

export function authorise(tokens: Record<string, Grant>, header = '', needs: Required<Grant>) {
  const token = /^Bearer (.+)$/.exec(header)?.[1];
  if (!token) {
    throw new ApiError(401, 'Request is missing required authentication credential.', 'required');
  }
  if (!Object.hasOwn(tokens, token)) throw new ApiError(401);
  const { scopes, role = 'publish' } = tokens[token] ?? {};
  if (scopes && !needs.scopes.some((scope) => scopes.includes(scope))) {
    const message = 'Request had insufficient authentication scopes.';
    throw new ApiError(403, message, 'ACCESS_TOKEN_SCOPE_INSUFFICIENT');
  }
  if (ROLES.indexOf(role) < ROLES.indexOf(needs.role)) throw new ApiError(404);
}

/** A sliding window: the returned function counts one request, or refuses it without counting it. */
export function quotaCounter(quota: Quota, now: () => number, switches: Switches): () => void {
  const expiries: number[] = [];
  return () => {
    const time = now();
    while ((expiries[0] ?? Infinity) <= time) expiries.shift();
    if (expiries.length >= quota.requests) {
      const refusal = new ApiError(quota.status ?? 429, undefined, 'rateLimitExceeded');
      const seconds = Math.ceil(((expiries[0] ?? time) - time) / 1000);
      if (switches.retryAfter) refusal.headers['retry-after'] = String(seconds);
      throw refusal;
    }
    expiries.push(time + quota.seconds * 1000);
  };
}
