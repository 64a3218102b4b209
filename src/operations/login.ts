import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { loginFile, namedFile } from '../gtm/identity.js';
import { UserError, warning } from '../model/problem.js';
import { perform, type Run, type RunOptions } from './run.js';
import { writeOut } from './write-file.js';

export interface LoginOptions extends RunOptions {
  /** The JSON file of a desktop app's OAuth client. */
  clientFile?: string;
  logout?: boolean;
  /** Gets the page at which the user signs in. */
  onUrl: (url: string) => void;
  signal?: AbortSignal;
}

export interface LoginResult {
  status: 'signedIn' | 'signedOut' | 'unchanged';
  file: string;
  account?: string;
}

async function signIn(clientFile: string, options: LoginOptions, run: Run): Promise<LoginResult> {
  const { signInWithBrowser } = await import('../gtm/login.js');
  const { credential, refusedScopes } = await signInWithBrowser(clientFile, options);
  const file = loginFile();
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  await writeOut(file, `${JSON.stringify(credential, null, 2)}\n`, 0o600);

  if (refusedScopes.length > 0) {
    const hint = 'Commands that need them will fail. Sign in again to allow them.';
    run.warn([warning(`The login lacks the scopes ${refusedScopes.join(', ')}.`, hint)]);
  }
  const other = run.env.GTMCTL_ACCESS_TOKEN
    ? 'GTMCTL_ACCESS_TOKEN'
    : namedFile() && 'GOOGLE_APPLICATION_CREDENTIALS';
  if (other) run.warn([warning(`${other} is set, and wins over this login.`, 'Unset it.')]);
  return { status: 'signedIn', file, account: credential.account };
}

function signOut(): LoginResult {
  const file = loginFile();
  const status = existsSync(file) ? 'signedOut' : 'unchanged';
  rmSync(file, { force: true });
  return { status, file };
}

/** Stores a Google login for later commands, or removes it. */
export function login(options: LoginOptions): Promise<LoginResult> {
  return perform(options, async (run) => {
    const { clientFile, logout } = options;
    if (logout && clientFile === undefined) return signOut();
    if (clientFile && !logout) return signIn(resolve(run.cwd, clientFile), options, run);
    throw new UserError(
      'Pass either --client-file FILE or --logout.',
      'The file is the JSON of an OAuth client of the type "Desktop app", from https://console.cloud.google.com/auth/clients.',
    );
  });
}
