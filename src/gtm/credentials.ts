import { GoogleAuth, OAuth2Client } from 'google-auth-library';
import { isObject } from '../model/objects.js';
import { UserError } from '../model/problem.js';
import { failureOf, isUncertain, SignInOutage } from './errors.js';
import { defaultIdentity, NEXT_STEPS, readCredentialFile, type Identity } from './identity.js';

export type Scope = 'readonly' | 'edit.containers' | 'edit.containerversions' | 'publish';

export const scopeUrl = (scope: Scope) => `https://www.googleapis.com/auth/tagmanager.${scope}`;

export interface Credentials {
  /** The headers that authorise a request. */
  (): Promise<Record<string, string>>;
  identity: Identity;
}

export function readyToken(token: string | undefined): Credentials {
  if (token !== undefined && !/^[\x21-\x7e]+$/.test(token)) {
    throw new UserError(
      'GTMCTL_ACCESS_TOKEN holds characters that no token has.',
      'Set it to the bare token.',
    );
  }
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const identity: Identity = { kind: token ? 'token' : 'none' };
  return Object.assign(() => Promise.resolve(headers), { identity });
}

function isOutage(cause: unknown): boolean {
  // Only the error of a request has its `config`.
  if (!isObject(cause) || !cause.config) return false;
  const failure = failureOf(cause);
  return isUncertain(failure) || failure.status === 429;
}

function reasonOf(cause: unknown, { kind, file }: Identity): string {
  if (kind === 'clientFile') return `${file} is an OAuth client file, not a credential`;
  // A JSON parser quotes the text around its error, which here is a private key.
  if (cause instanceof SyntaxError) return `${file} is not valid JSON`;
  const message = cause instanceof Error ? cause.message : String(cause);
  const isPersonal = kind === 'login' || kind === 'gcloud' || kind === 'impersonation';
  return isPersonal && message.includes('invalid_grant')
    ? 'the login has expired or was revoked (invalid_grant)'
    : message;
}

function explain(cause: unknown, identity: Identity): UserError {
  const reason = reasonOf(cause, identity);
  if (reason.includes('Could not load the default credentials')) {
    return new UserError(
      'No Google credentials were found.',
      'Run `gtmctl login --client-file FILE`, point GOOGLE_APPLICATION_CREDENTIALS at a service account key or a workload identity file, or set GTMCTL_ACCESS_TOKEN. To try gtmctl without Google, add --local.',
    );
  }
  const message = `Could not sign in to Google: ${reason}`;
  return isOutage(cause)
    ? new SignInOutage(
        message,
        "Google's sign-in did not answer. Check the network, and run again.",
      )
    : new UserError(message, NEXT_STEPS[identity.kind]);
}

/** The session does the retrying, so that its waits show and can be interrupted. */
const transport = (timeout: number) => ({
  transporterOptions: { timeout, retryConfig: { retry: 0 } },
});

/** The stored login, or Application Default Credentials. */
export function defaultCredentials(scopes: readonly Scope[], timeout: number): Credentials {
  const identity = defaultIdentity();
  const { kind, file = '' } = identity;
  const auth = new GoogleAuth({
    scopes: scopes.map(scopeUrl),
    ...(kind === 'login' && {
      credentials: { ...readCredentialFile(file), type: 'authorized_user' },
    }),
    // The API needs no project id, and looking for one runs gcloud and asks the metadata server.
    projectId: 'unused',
    clientOptions: transport(timeout),
  });
  async function headers() {
    try {
      const client = await auth.getClient();
      return Object.fromEntries(await client.getRequestHeaders());
    } catch (cause) {
      throw explain(cause, identity);
    }
  }
  return Object.assign(headers, { identity });
}

/** The email address behind a token of Google's. It tells only if the token has the email scope. */
export async function accountOf(headers: Record<string, string>): Promise<string | undefined> {
  const token = headers.authorization?.replace(/^Bearer /, '') ?? '';
  const info = await new OAuth2Client(transport(10_000)).getTokenInfo(token).catch(() => undefined);
  return info?.email;
}
