/** Google's sign-in for desktop programs: the browser brings a code to a port of this machine. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CodeChallengeMethod, OAuth2Client } from 'google-auth-library';
import { isObject } from '../model/objects.js';
import { UserError } from '../model/problem.js';
import { scopeUrl } from './credentials.js';
import { Interrupted } from './errors.js';
import { readCredentialFile } from './identity.js';
import { text } from './wire/wire.js';

const SCOPES = (['readonly', 'edit.containers', 'edit.containerversions', 'publish'] as const).map(
  scopeUrl,
);
const MINUTES = 10;
const AGAIN = 'Run the command again.';

export interface Browser {
  /** Gets the page at which the user signs in. */
  onUrl: (url: string) => void;
  signal?: AbortSignal;
}

function readClient(file: string) {
  const json = readCredentialFile(file);
  const installed = isObject(json?.installed) ? json.installed : {};
  const [clientId, clientSecret] = [text(installed.client_id), text(installed.client_secret)];
  if (clientId && clientSecret) return { clientId, clientSecret };
  if (json?.type) {
    throw new UserError(
      `${file} is a credential, not an OAuth client file.`,
      'It needs no login: point GOOGLE_APPLICATION_CREDENTIALS at it.',
    );
  }
  throw new UserError(
    json ? `${file} is not the OAuth client of a desktop app.` : `Could not read ${file} as JSON.`,
    'At https://console.cloud.google.com/auth/clients, create a client of the type "Desktop app", and download its JSON.',
  );
}

/** The query of Google's redirect. Any page can call this port, so one without our state is ignored. */
function redirectTo(server: Server, state: string, signal?: AbortSignal) {
  return new Promise<URLSearchParams>((resolve, reject) => {
    server.on('request', (request, response) => {
      const query = new URLSearchParams(request.url?.split('?')[1]);
      const isOurs = query.get('state') === state;
      if (isOurs) response.on('close', () => resolve(query));
      response
        .writeHead(isOurs ? 200 : 400, { 'content-type': 'text/plain', connection: 'close' })
        .end(
          isOurs ? 'Close this tab, and go back to gtmctl.' : 'gtmctl did not start this login.',
        );
    });
    const late = new UserError(`Nobody signed in within ${MINUTES} minutes.`, AGAIN);
    const timer = setTimeout(() => reject(late), MINUTES * 60_000);
    server.on('close', () => clearTimeout(timer));
    if (signal?.aborted) reject(new Interrupted());
    signal?.addEventListener('abort', () => reject(new Interrupted()));
  });
}

async function authorise(client: OAuth2Client, { onUrl, signal }: Browser) {
  const { codeVerifier, codeChallenge } = await client.generateCodeVerifierAsync();
  const state = randomBytes(32).toString('base64url');
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const redirect_uri = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    onUrl(
      client.generateAuthUrl({
        redirect_uri,
        state,
        scope: ['openid', 'email', ...SCOPES],
        code_challenge: codeChallenge,
        code_challenge_method: CodeChallengeMethod.S256,
        // Without both, a second login gets no refresh token.
        access_type: 'offline',
        prompt: 'consent',
      }),
    );
    const query = await redirectTo(server, state, signal);
    const code = query.get('code');
    if (code) return { code, codeVerifier, redirect_uri };
    throw new UserError(
      `Google did not sign you in: ${query.get('error') ?? 'no code came back'}.`,
      'Run the command again, and allow the access. An OAuth app in testing admits only its test users.',
    );
  } finally {
    server.close().closeAllConnections();
  }
}

/** The id token came straight from Google and is only shown, so its signature is not checked. */
function emailIn(idToken: string): string | undefined {
  try {
    const claims: unknown = JSON.parse(
      Buffer.from(idToken.split('.')[1] ?? '', 'base64url').toString(),
    );
    return isObject(claims) ? text(claims.email) : undefined;
  } catch {
    return undefined;
  }
}

/** `credential` has the format of gcloud's file, which Google's library reads. */
export async function signInWithBrowser(clientFile: string, browser: Browser) {
  const { clientId, clientSecret } = readClient(clientFile);
  const client = new OAuth2Client({
    clientId,
    clientSecret,
    transporterOptions: { timeout: 30_000 },
  });
  const { tokens } = await client
    .getToken(await authorise(client, browser))
    .catch((cause: Error) => {
      throw new UserError(
        `Could not finish the login: ${cause.message}`,
        'Check the network, and that the OAuth client still has this secret. Then run the command again.',
      );
    });
  if (!tokens.refresh_token) throw new UserError('Google gave no refresh token.', AGAIN);
  const granted = tokens.scope?.split(' ') ?? SCOPES;
  return {
    credential: {
      type: 'authorized_user',
      client_id: clientId,
      client_secret: clientSecret,
      refresh_token: tokens.refresh_token,
      account: emailIn(tokens.id_token ?? ''),
    },
    refusedScopes: SCOPES.filter((scope) => !granted.includes(scope)),
  };
}
