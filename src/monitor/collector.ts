import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { UserError } from '../model/problem.js';
import { endsWithin } from './deadline.js';
import { MalformedHit, parseHit } from './hit.js';
import { WriteQueue } from './queue.js';
import { errorMessage, type Store } from './store.js';

const LIMITS = {
  queuedRows: 50_000,
  urlBytes: 16_384,
  /** Includes the URL, and the site's cookies when the collector is on a subdomain. */
  headerBytes: 32_768,
  connections: 2000,
  requestMs: 10_000,
  /** Cloud Run gives CPU only while a request is open, so an answer waits for its write. */
  answerMs: 1000,
  /** Cloud Run kills the process 10 seconds after SIGTERM. */
  shutdownMs: 8000,
};
const REFUSAL_LOG_MS = 60_000;
const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');

export interface CollectorOptions {
  store: Pick<Store, 'write'>;
  host: string;
  port: number;
  /** If any are given, hits that name another container are refused. */
  containers?: readonly string[];
  log: (line: string) => void;
  limits?: Partial<typeof LIMITS>;
}

/** A status, with the text to send in place of the pixel. */
type Answer = [status: number, text?: string];

export async function startCollector(options: CollectorOptions) {
  const { host, port, log, containers = [] } = options;
  const limits = { ...LIMITS, ...options.limits };
  const queue = new WriteQueue(options.store, limits.queuedRows, log);
  const refusals = new Map<number, { count: number; last: string }>();
  let closing = false;

  async function answer(request: IncomingMessage): Promise<Answer> {
    const { url = '', method } = request;
    if (hasBody(request)) return [413, 'a hit has no body'];
    // Not /healthz: Cloud Run keeps some paths that end in z for itself.
    if (url === '/health') return queue.failing ? [503, 'the store fails'] : [200, 'ok'];
    if (method !== 'GET') return [405, 'a hit is a GET request'];
    if (url.length > limits.urlBytes) return [414, 'the URL is too long'];
    if (!url.includes('?')) return [404, 'a hit has a query'];

    const rows = parseHit(url.slice(url.indexOf('?') + 1), new Date());
    const container = rows[0]?.container_id;
    if (container && containers.length > 0 && !containers.includes(container)) {
      return [403, 'this container is not collected here'];
    }
    if (closing) return [503, 'the collector is stopping'];
    const written = queue.add(rows);
    if (!written) return [503, 'the queue is full'];
    return [!queue.failing && (await endsWithin(limits.answerMs, written)) ? 200 : 202];
  }

  function countRefusal(status: number, last: string): void {
    refusals.set(status, { count: (refusals.get(status)?.count ?? 0) + 1, last });
  }

  // Counted and logged once a minute: a line for each would let anyone fill the log.
  function logRefusals(): void {
    for (const [status, { count, last }] of refusals) {
      log(`Requests refused with ${status}: ${count} (the last because ${last}).`);
    }
    refusals.clear();
  }

  const server = createServer(
    {
      maxHeaderSize: limits.headerBytes,
      headersTimeout: limits.requestMs,
      requestTimeout: limits.requestMs,
      connectionsCheckingInterval: limits.requestMs / 10,
    },
    (request, response) => {
      void answer(request)
        .catch((error): Answer => [error instanceof MalformedHit ? 400 : 500, errorMessage(error)])
        .then(([status, text]) => {
          if (status >= 400 && text && request.url !== '/health') countRefusal(status, text);
          // Closing is the only way not to read a body.
          if (closing || hasBody(request)) response.setHeader('connection', 'close');
          send(response, [status, text]);
        });
    },
  );
  server.maxConnections = limits.connections;
  // Ends a connection that neither sends nor reads.
  server.setTimeout(limits.requestMs);
  server.on('drop', () => countRefusal(503, 'too many connections are open'));

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new UserError(
      `Cannot listen on ${host}, port ${port}: ${errorMessage(error)}`,
      'Pass another --port or --host.',
    );
  }
  server.on('error', (error) => log(`Cannot accept a connection: ${errorMessage(error)}`));
  const ticker = setInterval(logRefusals, REFUSAL_LOG_MS).unref();
  const { address, family, port: bound } = server.address() as AddressInfo;

  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${bound}`,
    /** Stops taking hits and flushes. `unwritten` rows were taken but never reached the store. */
    async close() {
      closing = true;
      const closed = new Promise((resolve) => server.close(resolve));
      await endsWithin(limits.shutdownMs, queue.empty());
      queue.abandon();
      await endsWithin(limits.answerMs, closed);
      server.closeAllConnections();
      clearInterval(ticker);
      logRefusals();
      return { written: queue.written, unwritten: queue.waiting };
    },
  };
}

function hasBody({ headers }: IncomingMessage): boolean {
  return 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
}

function send(response: ServerResponse, [status, text]: Answer): void {
  const body = text === undefined ? PIXEL : Buffer.from(`${text}\n`);
  response.writeHead(status, {
    'content-type': text === undefined ? 'image/gif' : 'text/plain; charset=utf-8',
    'content-length': body.length,
    'cache-control': 'no-store',
    'cross-origin-resource-policy': 'cross-origin',
    'x-content-type-options': 'nosniff',
    ...(status === 405 && { allow: 'GET' }),
    ...(status === 503 && { 'retry-after': '5' }),
  });
  response.end(body);
}
