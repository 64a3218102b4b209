/** What the examples take as given. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gitIn } from '../action/runner.js';
import { ALL_PAGES, constant, html, settings, text } from '../import/containers.js';
import { fileOf, hit, times } from '../monitor/support.js';
import { tag } from '../support/definitions.js';
import { ID } from '../support/gtm.js';

export const SHOP = 'containers/shop.yaml';

export const shop = (more = {}) => ({ [SHOP]: { container: ID, tags: [tag('Chat')], ...more } });

export const remove = ({ cwd }, path) => rmSync(join(cwd, path), { recursive: true });

/** Versions 2, 3 and 4, each with another edition of one tag. */
export async function threeDeploys(gtm, name = 'Chat', more = {}) {
  for (const edition of ['a', 'b', 'c']) {
    gtm.write(shop({ tags: [tag(name, edition)], ...more }));
    await gtm.deploy();
  }
}

/** Copies of old versions, until the latest has this number. */
export async function versionsUpTo(gtm, last) {
  const paths = [(await gtm.version(1)).path, (await gtm.live()).path];
  for (let count = (await gtm.versions()).length; count < last; count++)
    await gtm.call('POST', `${paths[count % 2]}:set_latest`);
}

export function commitAsOriginMain({ cwd }) {
  const git = gitIn(cwd);
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Start');
  git('update-ref', 'refs/remotes/origin/main', 'HEAD');
}

/** An export of a shop that was built in the UI, with no consent settings. */
export function marketExport(publicId, country, { currency = 'EUR', hasChat = true } = {}) {
  const firing = { firingTriggerId: [ALL_PAGES] };
  const parameter = [
    text('eventName', 'purchase'),
    text('measurementIdOverride', '{{GA4 ID}}'),
    settings([['currency', currency]]),
  ];
  return {
    exportFormatVersion: 2,
    containerVersion: {
      container: { publicId, name: `${country} Store`, usageContext: ['WEB'] },
      variable: [constant('GA4 ID', `G-${country}00000001`)],
      tag: [
        { name: 'GA4 - purchase', type: 'gaawe', parameter, ...firing },
        ...(hasChat ? [html('Chat', '<script></script>', firing)] : []),
      ],
    },
  };
}

/** A repository, and the tutorial's download: the live version of a container built in the UI. */
export async function downloadExport(gtm, { containerVersion } = marketExport(ID, 'UK')) {
  gitIn(gtm.cwd)('init');
  gtm.emulator.seed(ID, containerVersion);
  const exported = { exportFormatVersion: 2, containerVersion: await gtm.live() };
  // No shell expands the tilde here, so it is a folder of the project.
  gtm.write({ '~/Downloads/export.json': exported, '.git/info/exclude': '~/\n' });
}

/** In version 47, one tag fails a third of the time and another is silent. */
export function brokenVersion(gtm) {
  const ga4 = (n, failsEvery) => ({
    id: '12',
    name: 'GA4 - purchase',
    status: n % failsEvery ? 'success' : 'failure',
    ms: 20 + (n % 60),
  });
  const ads = (n) => ({ id: '15', name: 'Ads - purchase', ms: 90 + (n % 200) });
  const hits = [
    ...times(400, (n) => hit(46, [ga4(n, 100), ads(n)])),
    ...times(120, (n) => hit(47, [ga4(n, 3)])),
  ];
  gtm.write({ '.gtmctl/monitor.jsonl': readFileSync(fileOf(hits)) });
}
