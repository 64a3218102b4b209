/** What a failed request means, and what to do about it. */
import { UserError } from '../model/problem.js';
import { isObject, objectsIn } from '../model/objects.js';
import { NEXT_STEPS, type Identity } from './identity.js';
import { text } from './wire/wire.js';

export interface Operation {
  /** Finishes "Could not …". */
  what: string;
  /** The least container permission that allows it. Anything above Read is a write. */
  role: 'Read' | 'Edit' | 'Approve' | 'Publish';
  /** A 429 that does not speak of quota may be this operation's own limit: do not wait it out. */
  mayHitLimit?: boolean;
  /** Runs before each attempt, which then follows it without a wait. */
  precondition?: () => Promise<void>;
  /** It says where a run stopped, so it is sent even after Ctrl-C: once, at once and briefly. */
  outlastsInterrupt?: boolean;
}

export interface Failure {
  /** 0 when no reply came. */
  status: number;
  message: string;
  /** Every reason and status code in the reply. */
  reasons: string[];
  retryAfterSeconds?: number;
}

export function failureOf(cause: unknown): Failure {
  const { response, message, code } = isObject(cause) ? cause : {};
  // A reply that broke off after its headers is as lost as none.
  if (!isObject(response) || Number(response.status) < 300) {
    return { status: 0, message: text(message) ?? text(code) ?? 'no reply', reasons: [] };
  }
  const status = Number(response.status);
  const body = isObject(response.data) && isObject(response.data.error) ? response.data.error : {};
  const reasons = [
    body.status,
    ...[...objectsIn(body.errors), ...objectsIn(body.details)].map(({ reason }) => reason),
  ];
  const retryAfter = (response.headers as Headers | undefined)?.get('retry-after');
  return {
    status,
    message: text(body.message) ?? `HTTP ${status}`,
    reasons: reasons.flatMap((reason) => text(reason) ?? []),
    retryAfterSeconds: Number(retryAfter) || undefined,
  };
}

const says = ({ message, reasons }: Failure, pattern: RegExp) =>
  pattern.test([message, ...reasons].join(' '));

export function isQuota(failure: Failure): boolean {
  return (
    failure.status === 429 ||
    (failure.status === 403 && says(failure, /quota ?exceeded|limit ?exceeded|RESOURCE_EXHAUSTED/i))
  );
}

export const isDailyQuota = (failure: Failure) =>
  isQuota(failure) && says(failure, /per day|dailyLimit/i);

/** The server may or may not have done the work. 501 says that it did not. */
export const isUncertain = ({ status }: Failure) =>
  status === 0 || status === 408 || (status >= 500 && status !== 501);

function hintFor(failure: Failure, { role }: Operation, identity?: Identity): string {
  const { kind = 'token', account = 'the account' } = identity ?? {};
  if (isDailyQuota(failure))
    return "The project's daily quota is used up. It resets at midnight Pacific Time.";
  if (isQuota(failure))
    return 'Waiting did not help. Check what else uses this Cloud project, lower --quota, and run again.';
  if (failure.status === 401)
    return `The credential was refused or has expired. ${NEXT_STEPS[kind]}`;
  if (says(failure, /USER_PROJECT_DENIED/)) {
    return `The quota project refused the request, not GTM. Give ${account} roles/serviceusage.serviceUsageConsumer on that Cloud project, or name another with \`gcloud auth application-default set-quota-project\` or GOOGLE_CLOUD_QUOTA_PROJECT.`;
  }
  if (says(failure, /SERVICE_DISABLED|accessNotConfigured/)) {
    return "Enable the Tag Manager API in the credential's Cloud project: gcloud services enable tagmanager.googleapis.com";
  }
  if (says(failure, /SCOPE_INSUFFICIENT|insufficient authentication scopes/i)) {
    const scope = {
      Read: 'readonly',
      Edit: 'edit.containers',
      Approve: 'edit.containerversions',
      Publish: 'publish',
    }[role];
    const next =
      kind === 'login' || kind === 'gcloud'
        ? 'Run `gtmctl login --client-file FILE`, and allow everything that it asks for.'
        : 'Ask for it when you create the token, or use a service account.';
    return `The token lacks the scope https://www.googleapis.com/auth/tagmanager.${scope}. ${next}`;
  }
  if (failure.status === 403 || failure.status === 404) {
    if (kind === 'workloadIdentityAlone') return NEXT_STEPS[kind];
    return `Check that it exists, and that ${account} has the ${role} permission on the container (GTM: Admin > User Management).`;
  }
  if (failure.status === 0) return 'Check the network and the endpoint, then run again.';
  return isUncertain(failure)
    ? 'Run again: gtmctl goes on from what GTM holds.'
    : 'Correct the cause and run again.';
}

export class ApiError extends UserError {
  constructor(
    readonly failure: Failure,
    operation: Operation,
    identity?: Identity,
  ) {
    const status = failure.status === 0 ? 'no reply' : `HTTP ${failure.status}`;
    super(
      `Could not ${operation.what}: ${failure.message} (${status})`,
      hintFor(failure, operation, identity),
    );
  }
}

export function failedWith(cause: unknown, ...statuses: number[]): cause is ApiError {
  return (
    cause instanceof ApiError && statuses.includes(cause.failure.status) && !isQuota(cause.failure)
  );
}

/** No token came, for a reason that may pass. Nothing was sent to GTM. */
export class SignInOutage extends UserError {}

export class MissingVersion extends UserError {}

export class Interrupted extends UserError {
  /** `during` is a write that was on its way, and may have been done. */
  constructor(readonly during?: Operation) {
    super(
      during ? `Interrupted while waiting for GTM to ${during.what}.` : 'Interrupted.',
      'Run the command again to finish.',
    );
  }
}

/** Whether GTM may have done the write that failed with this. */
export function mayHaveArrived(cause: unknown): boolean {
  if (cause instanceof Interrupted) return cause.during !== undefined;
  return cause instanceof ApiError && isUncertain(cause.failure);
}
