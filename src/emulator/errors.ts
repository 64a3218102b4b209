const STANDARD: Record<number, [status: string, reason: string, message: string]> = {
  400: ['INVALID_ARGUMENT', 'badRequest', 'Returned an error response for your request.'],
  401: ['UNAUTHENTICATED', 'authError', 'Request had invalid authentication credentials.'],
  403: ['PERMISSION_DENIED', 'forbidden', 'The caller does not have permission'],
  404: ['NOT_FOUND', 'notFound', 'Not found or permission denied.'],
  409: ['ABORTED', 'aborted', 'The operation was aborted.'],
  429: [
    'RESOURCE_EXHAUSTED',
    'rateLimitExceeded',
    "Quota exceeded for quota metric 'Queries' and limit 'Queries per minute per user' of service 'tagmanager.googleapis.com' for consumer 'project_number:0'.",
  ],
  500: ['INTERNAL', 'backendError', 'Internal error encountered.'],
  501: ['UNIMPLEMENTED', 'notImplemented', 'Operation is not implemented.'],
  503: ['UNAVAILABLE', 'backendError', 'The service is currently unavailable.'],
  504: ['DEADLINE_EXCEEDED', 'backendError', 'Deadline expired before operation could complete.'],
};

// Google puts these reasons in `details`, and an older name for each in `errors`.
const OLDER_REASONS = new Map([
  ['ACCESS_TOKEN_SCOPE_INSUFFICIENT', 'insufficientPermissions'],
  ['SERVICE_DISABLED', 'accessNotConfigured'],
]);

const standard = (code: number) => STANDARD[code] ?? ['UNKNOWN', 'backendError', 'Unknown error.'];

/** An error reply. A 400 without a message is Google's generic one, which gives no reason. */
export class ApiError extends Error {
  readonly reason: string;
  readonly headers: Record<string, string> = {};

  constructor(
    readonly code: number,
    message?: string,
    reason?: string,
  ) {
    super(message ?? standard(reason === 'rateLimitExceeded' ? 429 : code)[2]);
    this.reason = reason ?? standard(code)[1];
  }

  envelope(): object {
    const { code, message, reason } = this;
    const older = OLDER_REASONS.get(reason);
    const domain = reason.endsWith('LimitExceeded') ? 'usageLimits' : 'global';
    const info = {
      '@type': 'type.googleapis.com/google.rpc.ErrorInfo',
      reason,
      domain: 'googleapis.com',
      metadata: { service: 'tagmanager.googleapis.com' },
    };
    return {
      error: {
        code,
        message,
        errors: [{ message, domain, reason: older ?? reason }],
        status: standard(code)[0],
        ...(older && { details: [info] }),
      },
    };
  }
}

export const badRequest = (message?: string) => new ApiError(400, message);

export const duplicateName = () => badRequest('Found entity with duplicate name.');

export function orNotFound<T>(value: T | undefined): T {
  if (value === undefined) throw new ApiError(404);
  return value;
}

export function checkFingerprint(given: string | null | undefined, stored?: string): void {
  if (given && given !== stored) throw badRequest('The provided entity fingerprint is not valid.');
}
