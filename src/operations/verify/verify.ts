import type { VerifyReport } from '../../report/verify/result.js';
import type { ConnectionOptions } from '../connect.js';
import type { DefinitionOptions } from '../definitions.js';
import { perform } from '../run.js';

export interface VerifyOptions extends DefinitionOptions, ConnectionOptions {
  /** Replaces the `site` of the journey files. */
  site?: string;
  /** Run this environment's version in place of the one that the site loads. */
  environment?: string;
  /** Hold the container back, and run the definition in the simulator. */
  simulate?: boolean;
  /** For an address: how many pages of its sitemap to check. Default: 1. */
  pages?: number;
  /** More hosts that the site needs. */
  allow?: readonly string[];
  sendHits?: boolean;
  /** A warning fails its journey. */
  strict?: boolean;
  /** Where to save the run as a scenario file. */
  record?: string;
  /** Where to write the HTML report. */
  report?: string;
  /** Default: GTMCTL_BROWSER, or else an installed Chrome, Edge or Chromium. */
  browser?: string;
  /** Seconds for a page to load, or an element or a banner to appear. Default: 15. */
  timeout?: number;
  /** Called as each journey starts. */
  onJourney?: (name: string) => void;
}

/** Runs journey files, or checks addresses, in a real browser. A failing journey is part of the result. */
export function verify(
  paths: string | readonly string[] = [],
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  return perform(options, async (run) => {
    // The browser's libraries are large, and no other use of the library needs them.
    const { verifyAll } = await import('./run-all.js');
    return verifyAll([paths].flat(), options, run);
  });
}
