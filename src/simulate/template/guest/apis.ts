import { APIS, type Context } from '../../../rules/template-code/apis.js';
import {
  permits,
  permissionMessage,
  type Grants,
} from '../../../rules/template-code/permissions.js';
import { isCallable, type Callable, type Fields } from './values.js';

/** Plain data, made on the host by ../compile.ts. */
export interface CompiledTemplate {
  context: Context;
  permissions: [id: string, settings: Fields][];
  code: string;
}

export type Encoding = 'base64' | 'base64url' | 'hex';

export const URL_FIELDS = [
  'href',
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export type ParsedUrl = Record<(typeof URL_FIELDS)[number], string> & { query: [string, string][] };

/** Implemented by ../host-services.ts. */
export interface HostServices {
  parseUrl(text: string): ParsedUrl | undefined;
  registrableDomain(text: string): string;
  toBase64(text: string, encoding: Encoding): string;
  fromBase64(text: string): string;
  sha256(text: string, encoding: Encoding): string;
  hmacSha256(text: string, keyId: string, encoding: Encoding): string;
}

export type Api = Callable | Record<string, Callable>;
export type Apis = ReadonlyMap<string, Api>;

/** Wraps a function API, or each method of an object API. */
export function wrapApi(api: Api, wrap: (inner: Callable, method?: string) => Callable): Api {
  if (isCallable(api)) return wrap(api);
  return Object.fromEntries(Object.entries(api).map(([name, inner]) => [name, wrap(inner, name)]));
}

/** The same APIs, throwing on a call that the template's permissions do not allow. */
export function enforce(apis: Record<string, Api>, context: Context, grants: Grants): Apis {
  const guarded = Object.entries(apis).map(([name, api]): [string, Api] => {
    const requirement = APIS[context].get(name);
    if (!requirement) return [name, api];
    return [
      name,
      wrapApi(api, (inner, method) => (...args) => {
        const refused = requirement
          .queries(args, method)
          .find((query) => !permits(grants, requirement.permission, query));
        if (!refused) return inner(...args);
        // GTM ignores a log call that is not allowed, and throws for all others.
        if (requirement.permission === 'logging') return undefined;
        throw new Error(permissionMessage(grants, name, requirement.permission, refused));
      }),
    ];
  });
  return new Map(guarded);
}

export function findApi(apis: Apis, name: unknown): Api {
  const api = apis.get(String(name));
  if (!api) throw new Error(`There is no API named ${String(name)} in this kind of container`);
  return api;
}
