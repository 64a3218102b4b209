import { badRequest } from '../errors.js';
import { buildRoutes } from '../routes/builds.js';
import { containerRoutes } from '../routes/containers.js';
import { entityRoutes } from '../routes/entities.js';
import { environmentRoutes } from '../routes/environments.js';
import type { Call, Route } from '../routes/route.js';
import { versionRoutes } from '../routes/versions.js';
import { workspaceRoutes } from '../routes/workspaces.js';

// Every Google API takes these. The emulator accepts and ignores them.
const STANDARD_QUERY = ['$.xgafv', 'alt', 'fields', 'key', 'prettyPrint', 'quotaUser'];

const ROUTES = [
  ...containerRoutes,
  ...workspaceRoutes,
  ...buildRoutes,
  ...entityRoutes,
  ...versionRoutes,
  ...environmentRoutes,
].map((route) => {
  const request = route.request.replace(' ', ' /tagmanager/v2');
  return { route, pattern: new RegExp(`^${request.replace(/\{(\w+)\}/g, '(?<$1>[^/:]+)')}$`) };
});

export function findRoute(verb: string, path: string): [Route, Call['ids']] | undefined {
  for (const { route, pattern } of ROUTES) {
    const match = pattern.exec(`${verb} ${path}`);
    if (match) return [route, match.groups ?? {}];
  }
  return undefined;
}

export function checkQuery(route: Route, query: URLSearchParams): void {
  for (const name of query.keys()) {
    if (route.query.includes(name) || STANDARD_QUERY.includes(name)) continue;
    throw badRequest(
      `Invalid JSON payload received. Unknown name "${name}": Cannot bind query parameter. Field '${name}' could not be found in request message.`,
    );
  }
}
