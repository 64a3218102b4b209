// Whether a template's permissions allow a request. This runs in the sandbox too.
import { isObject, objectsIn } from '../../model/objects.js';

type PermissionSettings = Record<string, unknown>;
type Check = (settings: PermissionSettings, args: unknown[]) => boolean;

/** Each permission's settings, by its id. */
export type Grants = ReadonlyMap<string, PermissionSettings>;

export function permits(grants: Grants, permission: string, args: unknown[]): boolean {
  const settings = grants.get(permission);
  // A permission without a check has nothing to narrow: it is granted by being listed.
  return settings !== undefined && (CHECKS.get(permission)?.(settings, args) ?? true);
}

export function permissionMessage(
  grants: Grants,
  api: string,
  permission: string,
  args: unknown[],
): string {
  if (!grants.has(permission)) {
    return `${api} needs the permission ${permission}, which the template does not have`;
  }
  const asked = args.filter((arg) => arg !== undefined).map((arg) => JSON.stringify(arg));
  return `The permission ${permission} does not allow ${api} ${
    asked.length > 0 ? `with ${asked.join(', ')}` : 'to read everything'
  }`;
}

const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const asObject = (value: unknown): PermissionSettings => (isObject(value) ? value : {});
const allows = (rule: unknown, value: unknown) => rule === '*' || rule === value;

/** `*` stands for any text. No regular expression, so that no pattern is slow. */
function matchesWildcard(pattern: string, text: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of middle) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.slice(at).endsWith(last);
}

function matchesKey(patterns: unknown, key: unknown): boolean {
  if (typeof key !== 'string') return false;
  return list(patterns)
    .map(String)
    .some(
      (pattern) =>
        allows(pattern, key) ||
        (pattern.endsWith('.*') && `${key}.`.startsWith(pattern.slice(0, -1))),
    );
}

function splitUrl(url: unknown): { host: string; rest: string } | undefined {
  const match = /^https:\/\/(?:[^/\\?#]*@)?([^/\\?#@]+)([^#]*)/i.exec(String(url));
  if (!match) return undefined;
  const [, host = '', rest = ''] = match;
  return {
    host: host.toLowerCase().replace(/:443$/, ''),
    rest: rest[0] === '/' ? rest : `/${rest}`,
  };
}

function matchesUrl(patterns: unknown, url: unknown): boolean {
  const target = splitUrl(url);
  return list(patterns).some((text) => {
    const pattern = splitUrl(text);
    if (!target || !pattern) return false;
    const hostMatches = pattern.host.startsWith('*.')
      ? `.${target.host}`.endsWith(pattern.host.slice(1))
      : target.host === pattern.host;
    return hostMatches && (pattern.rest === '/' || matchesWildcard(pattern.rest, target.rest));
  });
}

const GOOGLE_HOSTS = [
  'google.com',
  'googleapis.com',
  'google-analytics.com',
  'googletagmanager.com',
  'googleadservices.com',
  'googlesyndication.com',
  'doubleclick.net',
].map((host) => `https://*.${host}/`);

const urls: Check = (settings, [url]) =>
  settings.allowedUrls === 'any' ||
  matchesUrl(settings.urls, url) ||
  (settings.allowGoogleDomains === true && matchesUrl(GOOGLE_HOSTS, url));

const urlParts: Check = (settings, [part, key]) =>
  settings.urlParts === 'any' ||
  (settings[String(part)] === true &&
    (part !== 'query' ||
      settings.queriesAllowed === 'any' ||
      list(settings.queryKeys).includes(key)));

/** `access` is one of a row's flags, or `readwrite` for two. */
function rowAllows(table: unknown, column: string, name: unknown, access: unknown): boolean {
  const flags = access === 'readwrite' ? ['read', 'write'] : [String(access)];
  return flags.every((flag) =>
    objectsIn(table).some((row) => row[column] === name && row[flag] === true),
  );
}

const keyTable: Check = (settings, [access, key]) => rowAllows(settings.keys, 'key', key, access);

const setCookies: Check = (settings, [name, given]) => {
  const options = asObject(given);
  const session = options.expires === undefined && options['max-age'] === undefined;
  return objectsIn(settings.allowedCookies).some(
    (row) =>
      allows(row.name, name) &&
      allows(row.domain, options.domain ?? '') &&
      allows(row.path, options.path ?? '') &&
      (row.secure === 'any' || (row.secure === 'secure') === Boolean(options.secure)) &&
      (row.session === 'any' || (row.session === 'session') === session),
  );
};

/** The server's lists of headers and query parameters are tables of one column, or plain lists. */
const column = (table: unknown) =>
  list(table).flatMap((row) => (isObject(row) ? Object.values(row) : [row]).map(String));
const listsHeader = (table: unknown, name: unknown) =>
  column(table).some((header) => header.toLowerCase() === String(name).toLowerCase());

const readRequest: Check = (settings, [part, name]) => {
  if (settings.requestAccess === 'any') return true;
  const header = (wanted: unknown) =>
    settings.headersAllowed === true &&
    (settings.headerAccess === 'any' || listsHeader(settings.headerWhitelist, wanted));
  switch (part) {
    case 'header':
      return header(name);
    case 'remote_address':
      return (
        settings.remoteAddressAllowed === true || ['forwarded', 'x-forwarded-for'].every(header)
      );
    case 'query':
      return (
        settings.queryParametersAllowed === true &&
        (settings.queryParameterAccess === 'any' ||
          column(settings.queryParameterWhitelist).includes(String(name)))
      );
    default:
      return settings[`${String(part)}Allowed`] === true;
  }
};

const accessResponse: Check = (settings, [, part, name]) => {
  if (settings.writeResponseAccess === 'any') return true;
  if (part === 'status') return settings.writeStatusAllowed === true;
  if (part === 'body') return settings.writeBodyAllowed === true;
  return (
    settings.writeHeadersAllowed === true &&
    (settings.writeHeaderAccess === 'any' || listsHeader(settings.writeHeaderWhitelist, name))
  );
};

const inProject = (row: PermissionSettings, options: unknown) =>
  allows(row.projectId, asObject(options).projectId ?? 'GOOGLE_CLOUD_PROJECT');

const bigQuery: Check = (settings, [, table]) =>
  objectsIn(settings.allowedTables).some(
    (row) =>
      inProject(row, table) &&
      allows(row.datasetId, asObject(table).datasetId) &&
      allows(row.tableId, asObject(table).tableId),
  );

const firestore: Check = (settings, [access, path, options]) =>
  objectsIn(settings.allowedOptions).some(
    (row) =>
      inProject(row, options) &&
      String(row.operation).includes(String(access)) &&
      matchesWildcard(String(row.path), String(path)),
  );

const CHECKS = new Map(
  Object.entries<Check>({
    access_bigquery: bigQuery,
    access_consent: (settings, [type, access]) =>
      rowAllows(settings.consentTypes, 'consentType', type, access),
    access_firestore: firestore,
    access_globals: keyTable,
    access_local_storage: keyTable,
    access_response: accessResponse,
    get_cookies: (settings, [name]) =>
      settings.cookieAccess === 'any' || list(settings.cookieNames).includes(name),
    get_referrer: urlParts,
    get_url: urlParts,
    inject_hidden_iframe: urls,
    inject_script: urls,
    read_data_layer: (settings, [key]) =>
      settings.allowedKeys === 'any' || matchesKey(settings.keyPatterns, key),
    read_event_data: (settings, [key]) =>
      settings.eventDataAccess === 'any' || matchesKey(settings.keyPatterns, key),
    read_request: readRequest,
    send_http: urls,
    send_pixel: urls,
    send_pixel_from_browser: urls,
    set_cookies: setCookies,
    use_google_credentials: (settings, [scope]) =>
      settings.scopeSelection === 'any' || list(settings.allowedScopes).includes(scope),
    write_data_layer: (settings, [key]) => matchesKey(settings.keyPatterns, key),
  }),
);
