/** Which credential a run uses, and what to do when Google refuses it. */
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isObject } from '../model/objects.js';
import { text, type Wire } from './wire/wire.js';

const GCLOUD_AGAIN = 'Run `gcloud auth application-default login` again, with the same flags.';

/** By kind of credential: the next step when it is refused. */
export const NEXT_STEPS = {
  none: 'Another server than Google gets only GTMCTL_ACCESS_TOKEN. Set it to a token of that server.',
  token: 'Set GTMCTL_ACCESS_TOKEN to a new token.',
  login:
    'Run `gtmctl login --client-file FILE` again. A login lasts seven days while its OAuth app is in testing.',
  gcloud: GCLOUD_AGAIN,
  impersonation: `${GCLOUD_AGAIN} Your account needs roles/iam.serviceAccountTokenCreator on the service account.`,
  key: 'Check that the service account and its key still exist and are enabled.',
  workloadIdentity:
    "Check the identity provider's condition, and that the identity has roles/iam.workloadIdentityUser on the service account.",
  workloadIdentityAlone:
    'This workload identity acts as no service account, and GTM accepts only accounts with an email address. Give google-github-actions/auth a `service_account` (the variable GTM_SERVICE_ACCOUNT), and add that account in GTM.',
  clientFile:
    'Sign in with `gtmctl login --client-file FILE`, and unset GOOGLE_APPLICATION_CREDENTIALS.',
  unknownFile: 'Point GOOGLE_APPLICATION_CREDENTIALS at a credential file, or unset it.',
  machine: "Check the machine's service account and its access scopes.",
};

export interface Identity {
  kind: keyof typeof NEXT_STEPS;
  /** An email address, when the credential gives one. */
  account?: string;
  file?: string;
}

// These read the process's own environment, as Google's library does.

const configFolder = () =>
  (process.platform === 'win32' && process.env.APPDATA) || join(homedir(), '.config');

export const loginFile = () =>
  join(process.env.XDG_CONFIG_HOME || configFolder(), 'gtmctl', 'login.json');

/** The credential that the environment sets, which wins over a login. */
export const namedFile = () =>
  process.env.GOOGLE_APPLICATION_CREDENTIALS || process.env.google_application_credentials;

/** Undefined for anything but a JSON object. The parser's error would quote a secret. */
export function readCredentialFile(file: string): Wire | undefined {
  try {
    const json: unknown = JSON.parse(readFileSync(file, 'utf8'));
    return isObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

function kindOf(json: Wire): Identity['kind'] {
  if (json.installed ?? json.web) return 'clientFile';
  if (json.type === 'authorized_user') return 'gcloud';
  if (json.type === 'impersonated_service_account') return 'impersonation';
  if (json.type !== 'external_account') return json.private_key ? 'key' : 'unknownFile';
  return json.service_account_impersonation_url ? 'workloadIdentity' : 'workloadIdentityAlone';
}

/** A login comes before gcloud's file, which other tools write without the Tag Manager scopes. */
export function defaultIdentity(): Identity {
  const gcloudFile = join(configFolder(), 'gcloud', 'application_default_credentials.json');
  const file = namedFile() || [loginFile(), gcloudFile].find((one) => existsSync(one));
  if (!file) return { kind: 'machine' };
  const json = readCredentialFile(file) ?? {};
  const url = text(json.service_account_impersonation_url) ?? '';
  const account =
    /([^/]+):generateAccessToken$/.exec(url)?.[1] ?? json.client_email ?? json.account;
  const kind = file === loginFile() ? 'login' : kindOf(json);
  return { kind, account: text(account) || undefined, file };
}
