/** Takes each journey file and each address through a browser, and writes what was asked for. */
import { resolve } from 'node:path';
import { findBrowser } from '../../browser/find.js';
import type { Policy } from '../../browser/gate.js';
import { withBrowser, type Browser } from '../../browser/launch.js';
import { siteOf } from '../../browser/sites.js';
import { VENDORS } from '../../browser/vendors/index.js';
import { UserError } from '../../model/problem.js';
import { containerId, requireId, type Target } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import { groupBy } from '../../report/format/group-by.js';
import { verifyHtml } from '../../report/verify/html.js';
import type { VerifyReport } from '../../report/verify/result.js';
import type { Run } from '../run.js';
import { writeOut } from '../write-file.js';
import { readEnvironments, readLoaded, type Deployed } from './deployed.js';
import { judge, type Judged, type Judging } from './judge/journey.js';
import { containersIn } from './judge/page.js';
import { checkOptions } from './options.js';
import { hostOf, readJourneyFiles } from './read/file.js';
import { pageUrl, type Journey } from './read/journey.js';
import { suiteOf, type Suite } from './read/suite.js';
import { scan } from './scan.js';
import { scenarioFile } from './scenario-file.js';
import type { VerifyOptions } from './verify.js';
import { markUnreadPushes } from './unread-pushes.js';
import { visit } from './visit.js';

const DEFAULT_TIMEOUT = 15;

const isAddress = (path: string) => /^https?:\/\//i.test(path);

const targetsIn = (suites: Suite[]) =>
  suites.flatMap(({ visits }) => visits.flat().flatMap(({ target }) => target ?? []));

async function suitesOf(paths: string[], options: VerifyOptions, run: Run): Promise<Suite[]> {
  const { containers = [], simulate = false } = options;
  const site = options.site === undefined ? undefined : pageUrl(options.site);
  const suites: Suite[] = [];
  for (const file of await readJourneyFiles(paths, run.cwd))
    suites.push(await suiteOf(file, { site, containers, simulate }, run));
  if (suites.every(({ visits }) => visits.length === 0))
    throw new UserError(`No journey runs on ${listOf(containers)}.`, 'Check --container.');
  if (options.record !== undefined && new Set(targetsIn(suites).map(({ file }) => file)).size > 1)
    throw new UserError(
      '--record writes one scenario file, for one definition.',
      'Name the journey files of one.',
    );
  return suites;
}

function environmentsOf(suites: Suite[], options: VerifyOptions, run: Run) {
  const { environment, containers = [] } = options;
  if (environment === undefined) return new Map<string, Deployed>();

  const ids = new Set([
    ...targetsIn(suites).map(requireId),
    ...containers.flatMap((one) => containerId(one) ?? []),
  ]);
  if (ids.size === 0)
    throw new UserError(
      '--environment needs to know the container.',
      'Pass --container GTM-XXXXXXX.',
    );
  return readEnvironments([...ids], environment, options, run);
}

function loginOf({ username, password, origin }: URL) {
  const decode = (text: string) =>
    new URLSearchParams(`_=${text.replace(/[+&]/g, encodeURIComponent)}`).get('_') ?? '';
  return username ? { username: decode(username), password: decode(password), origin } : undefined;
}

export async function verifyAll(
  paths: string[],
  options: VerifyOptions,
  run: Run,
): Promise<VerifyReport> {
  const { simulate = false, sendHits = false, strict = false, environment } = options;
  const addresses = paths.filter(isAddress).map((one) => pageUrl(one));
  const files = paths.filter((one) => !isAddress(one));
  checkOptions(options, addresses.length > 0, run.cwd);
  const allow = (options.allow ?? []).map((one) => hostOf(one));
  const suites =
    files.length > 0 || addresses.length === 0 ? await suitesOf(files, options, run) : [];
  const executable = findBrowser(options.browser, run.cwd, run.env);
  const environments = await environmentsOf(suites, options, run);
  const mode = environment !== undefined ? 'environment' : simulate ? 'simulate' : 'site';
  const startedAt = new Date().toISOString();

  /** The hosts that are let through are fixed when a browser starts, so each site has its own. */
  function onSite(
    site: URL,
    hosts: string[],
    use: (browser: Browser, judging: Judging) => Promise<void>,
  ) {
    const policy: Policy = {
      hosts: [...new Set([siteOf(site), ...hosts, ...allow])],
      sendHits,
      holdsContainers: simulate,
      environments: new Map([...environments].map(([id, { parameters = {} }]) => [id, parameters])),
    };
    const deployed: Judging['deployed'] = async (id, inSnippet) =>
      environments.get(id) ?? readLoaded(id, inSnippet, options, run);
    const timeout = (options.timeout ?? DEFAULT_TIMEOUT) * 1000;
    const settings = {
      executable,
      env: run.env,
      policy,
      login: loginOf(site),
      timeout,
      signal: options.signal,
    };
    return withBrowser(settings, (browser) =>
      use(browser, { run, mode, strict, policy, deployed }),
    );
  }

  async function visitWith(browser: Browser, journey: Journey, targets: Target[]) {
    options.onJourney?.(run.masked(journey.name));
    const recording = await visit(browser, journey, targets, options.report !== undefined);
    markUnreadPushes(recording);
    const { stopped, addresses: finished } = recording;
    // Every other journey would fail in the same way.
    if (stopped?.reason === 'unreachable' && finished.length === 0 && judged.length === 0)
      throw new UserError(stopped.message, stopped.hint, journey.steps[0]?.at);
    return recording;
  }

  const judged: Judged[] = [];
  for (const { visits, allow: hosts } of suites) {
    for (const group of groupBy(visits, ([{ site }]) => site.origin)) {
      await onSite(group[0][0].site, hosts, async (browser, judging) => {
        for (const candidates of group) {
          const recording = await visitWith(
            browser,
            candidates[0],
            candidates.flatMap(({ target }) => target ?? []),
          );
          const loaded = containersIn(recording.entries);
          const journey = candidates.find(({ target }) => loaded.includes(target?.id ?? ''));
          judged.push(await judge(journey ?? candidates[0], recording, judging));
        }
      });
    }
  }
  for (const site of addresses) {
    await onSite(site, [], async (browser, judging) => {
      const visitor = (journey: Journey) => visitWith(browser, journey, []);
      judged.push(...(await scan(browser, site, Math.ceil(options.pages ?? 1), visitor, judging)));
    });
  }

  // Said once, since it holds for every journey that has no definition.
  judged
    .find(({ journey }) => !journey.target)
    ?.result.notChecked.push({
      check: 'read-before-push',
      message: 'The contract, and whether tags read values before they are pushed.',
      details: ["That takes a journey file with the container's definition."],
    });
  const journeys = judged.map(({ result }) => result);
  const vendors = Object.fromEntries(VENDORS.map(({ id, title }) => [id, title]));
  const passed = journeys.every((journey) => journey.passed);
  const report = {
    passed,
    mode,
    environment,
    strict,
    hitsSent: sendHits,
    startedAt,
    vendors,
    journeys,
  } as const;
  if (options.report !== undefined) {
    const screenshots = judged.map(({ recording }) => recording.screenshots);
    await writeOut(resolve(run.cwd, options.report), verifyHtml(run.masked(report), screenshots));
  }
  if (options.record !== undefined) {
    const file = resolve(run.cwd, options.record);
    await writeOut(
      file,
      scenarioFile(judged, file, (data) => run.masked(data)),
    );
  }
  return report;
}
