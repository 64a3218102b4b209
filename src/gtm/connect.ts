/** Where a run connects, and with which credential. */
import { UserError } from '../model/problem.js';
import { defaultCredentials, readyToken, type Scope } from './credentials.js';
import { Session, type SessionOptions } from './session.js';

interface Connection extends Pick<
  SessionOptions,
  'endpoint' | 'server' | 'quota' | 'signal' | 'onWait'
> {
  accessToken?: string;
  timeoutSeconds?: number;
}

function checkEndpoint(endpoint: string): void {
  if (URL.canParse(endpoint) && /^https?:\/\/[^@?#]+$/i.test(endpoint)) return;
  throw new UserError(
    'The endpoint is not a plain http or https URL.',
    'Write it as http://127.0.0.1:8080.',
  );
}

export function connect(
  { accessToken, timeoutSeconds = 120, ...options }: Connection,
  scopes: readonly Scope[],
): Session {
  const timeout = Math.ceil(timeoutSeconds * 1000);
  if (options.endpoint) checkEndpoint(options.endpoint);
  // Another server never gets a credential that was not handed to us for it.
  const token = accessToken?.trim() || undefined;
  const credentials =
    token || options.endpoint ? readyToken(token) : defaultCredentials(scopes, timeout);
  return new Session({ ...options, credentials, timeout });
}
