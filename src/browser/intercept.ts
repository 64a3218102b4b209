/**
 * Stops every request of the browser, and lets it go or answers it. This works on the browser as a
 * whole. Playwright's routing works on pages, and so misses redirects, shared and service workers,
 * and beacons that outlive their page.
 */
import { gunzipSync } from 'node:zlib';
import type { CDPSession } from 'playwright-core';
import type { Outgoing, Verdict } from './gate.js';

/** The journey under way. */
export interface Gatekeeper {
  /** The id of its tab's main frame. */
  tab: string;
  admit(request: Outgoing): Verdict;
}

interface Paused {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: {
    url: string;
    method: string;
    headers: Record<string, string>;
    postDataEntries?: { bytes?: string }[];
  };
}

const LONGEST_BODY = 1_000_000;
const GIF = 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7';
const CONTENT_TYPES: Record<string, string> = {
  Image: 'image/gif',
  Script: 'text/javascript',
  Document: 'text/html',
};

function bodyOf({ postDataEntries = [] }: Paused['request']): string {
  const bytes = Buffer.concat(
    postDataEntries.map((part) => Buffer.from(part.bytes ?? '', 'base64')),
  );
  try {
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const plain = isGzip ? gunzipSync(bytes, { maxOutputLength: LONGEST_BODY }) : bytes;
    return plain.toString('utf8', 0, LONGEST_BODY);
  } catch {
    return '';
  }
}

/** A success, so that the sender neither retries nor falls back on another way. */
function localAnswer({ requestId, request, resourceType }: Paused) {
  const asked = new Headers(request.headers);
  const headers = {
    'Content-Type': CONTENT_TYPES[resourceType] ?? 'text/plain',
    'Cache-Control': 'no-store',
    'Access-Control-Allow-Origin': asked.get('origin') ?? '*',
    'Access-Control-Allow-Credentials': 'true',
    'Access-Control-Allow-Methods': asked.get('access-control-request-method') ?? '*',
    'Access-Control-Allow-Headers': asked.get('access-control-request-headers') ?? '*',
  };
  const responseHeaders = Object.entries(headers).map(([name, value]) => ({ name, value }));
  return {
    requestId,
    responseCode: 200,
    responseHeaders,
    body: resourceType === 'Image' ? GIF : '',
  };
}

/** Between journeys `current` gives nothing, and nothing leaves. */
export async function intercept(session: CDPSession, current: () => Gatekeeper | undefined) {
  async function placeOf(frameId: string, tab: string): Promise<Outgoing['place']> {
    if (frameId === tab) return 'tab';
    const target = await session
      .send('Target.getTargetInfo', { targetId: frameId })
      .catch(() => {});
    return target?.targetInfo.type === 'page' ? 'popup' : 'frame';
  }

  async function handle(paused: Paused): Promise<unknown> {
    const { requestId, request, resourceType, frameId } = paused;
    const keeper = current();
    const verdict = keeper?.admit({
      url: new URL(request.url),
      method: request.method,
      resourceType,
      body: bodyOf(request),
      place: resourceType === 'Document' ? await placeOf(frameId, keeper.tab) : undefined,
    });
    if (!verdict || verdict.isHeld)
      return session.send('Fetch.fulfillRequest', localAnswer(paused));
    return session.send('Fetch.continueRequest', { requestId, url: verdict.rewrite?.url });
  }

  session.on('Fetch.requestPaused', (paused) => {
    const { requestId } = paused;
    handle(paused)
      .catch(() => session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }))
      // Its page has gone.
      .catch(() => {});
  });
  await session.send('Fetch.enable', { patterns: [{ urlPattern: 'http*' }] });
}
