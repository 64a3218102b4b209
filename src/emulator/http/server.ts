import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { ACCESS, authorise, quotaCounter } from './access.js';
import { ApiError, badRequest, orNotFound } from '../errors.js';
import type { EmulatorOptions } from '../options.js';
import { checkQuery, findRoute } from './router.js';
import type { Service } from '../routes/route.js';

// A web page could otherwise read the state by pointing a name of its own at 127.0.0.1.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

function parseBody(text: string): { body?: unknown; malformed?: true } {
  try {
    return text ? { body: JSON.parse(text) } : {};
  } catch {
    return { body: text, malformed: true };
  }
}

const asApiError = (error: unknown) =>
  error instanceof ApiError
    ? error
    : new ApiError(500, `The emulator failed: ${(error as Error).message}`);

export function apiServer(service: Service, options: EmulatorOptions): Server {
  const { quota, now = Date.now, tokens, intercept, onExchange } = options;
  const countRequest = quota && quotaCounter(quota, now, service.switches);
  let requests = 0;

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method: verb = '', url = '', headers } = request;
    const { body, malformed } = parseBody(await readText(request));
    const [path = ''] = url.split('?', 1);
    const query = new URLSearchParams(url.slice(path.length));
    const match = findRoute(verb, path);
    const summary = { method: match?.[0].method ?? 'unknown', verb, url, body };

    async function handle(): Promise<object> {
      if (!LOOPBACK_HOST.test(headers.host ?? '')) {
        throw new ApiError(403, 'The emulator answers only as 127.0.0.1 or localhost.');
      }
      const [route, ids] = orNotFound(match);
      if (tokens) authorise(tokens, headers.authorization, ACCESS[route.access]);
      countRequest?.();
      checkQuery(route, query);
      if (malformed) throw badRequest('Invalid JSON payload received. Unexpected token.');
      return route.handle({ ...service, verb, ids, query, body });
    }

    /** The answer, or undefined to drop the connection. */
    async function replyTo(index: number): Promise<object | undefined> {
      const fault = await intercept?.({ index, ...summary });
      if (!fault) return handle();
      if ('drop' in fault ? fault.drop === 'after' : fault.applied)
        await handle().catch(asApiError);
      return 'drop' in fault ? undefined : new ApiError(fault.status, fault.message, fault.reason);
    }

    const result = await replyTo(requests++).catch(asApiError);
    const refusal = result instanceof ApiError ? result : undefined;
    const status = refusal?.code ?? (result ? 200 : 0);
    const json = result && JSON.stringify(refusal?.envelope() ?? result);
    // Called before replying, so that the log is complete when the client sees the reply.
    onExchange?.({ ...summary, headers, status, response: json && JSON.parse(json) });
    if (!json) {
      response.destroy();
      return;
    }
    response
      .writeHead(status, { 'content-type': 'application/json; charset=UTF-8', ...refusal?.headers })
      .end(json);
  }

  // No idle timeout: closing a connection just as a busy client reuses it would lose a request.
  return createServer({ keepAliveTimeout: 0 }, (request, response) => {
    serve(request, response).catch((error: unknown) => {
      response.destroy();
      // A client that hangs up is routine; an error in onExchange must surface.
      if (request.complete) throw error;
    });
  });
}
