/** Records the version in each container's script, and the vendors' scripts that could not be loaded. */
import type { BrowserContext, Request, Response } from 'playwright-core';
import type { Log } from './log.js';
import { purposeOf } from './vendors/index.js';

/** A container or a Google tag, which may be on the site's own host. */
const GOOGLE_ID = /^(GTM|GT|G|AW|DC|UA)-/;
/** Every visitor's browser would miss these scripts too. */
const GONE = [404, 410];
const STOPPED_BY_PAGE = /ERR_ABORTED|csp|mixed-content/i;
const VERSION = /"resource":\s*\{\s*"version":\s*"(\d+)"/;

export function watchScripts(context: BrowserContext, log: Log): void {
  function noteFailure(request: Request, cause: string): void {
    const url = new URL(request.url());
    const id = url.searchParams.get('id') ?? '';
    const isGoogleTag = GOOGLE_ID.test(id);
    if (request.resourceType() !== 'script' || !(isGoogleTag || purposeOf(url))) return;
    const address = `${url.origin}${url.pathname}${isGoogleTag ? `?id=${id}` : ''}`;
    log.add({ kind: 'scriptFailed', url: address, cause });
  }

  async function noteVersion(response: Response): Promise<void> {
    const container = new URL(response.url()).searchParams.get('id') ?? '';
    if (response.request().resourceType() !== 'script' || !container.startsWith('GTM-')) return;
    // The text is lost if the page has moved on.
    const version = VERSION.exec(await response.text().catch(() => ''))?.[1];
    if (version) log.add({ kind: 'version', container, version });
  }

  context.on('requestfailed', (request) => {
    const cause = request.failure()?.errorText ?? '';
    if (!STOPPED_BY_PAGE.test(cause)) noteFailure(request, cause);
  });
  context.on('response', (response) => {
    const status = response.status();
    if (response.ok()) void noteVersion(response);
    else if (status >= 400 && !GONE.includes(status))
      noteFailure(response.request(), `status ${status}`);
  });
}
