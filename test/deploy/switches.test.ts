/** gtmctl against each emulator switch that docs/api-assumptions.md lists under "Covered by". */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { switchSchema } from '../../src/emulator/index.js';
import {
  contents,
  ga4Event,
  named,
  names,
  parameter,
  site,
  tag,
  templateText,
  trigger,
  variable,
} from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const covered = new Set();

/** The scenario must pass with the switch and fail without it, or it does not exercise the switch. */
function withSwitch(name, value, title, scenario) {
  covered.add(name);
  const starter =
    (switches) =>
    (definition, options = {}) =>
      gtmProject(site(definition), { ...options, switches: { ...options.switches, ...switches } });
  test(`${name}=${value}: ${title}`, async () => {
    await scenario(starter({ [name]: value }));
    await expect(scenario(starter({}))).rejects.toMatchObject({ name: 'AssertionError' });
  });
}

test('every switch under "Covered by" has a test here', () => {
  const page = readFileSync(new URL('../../docs/api-assumptions.md', import.meta.url), 'utf8');
  const cells = page.match(/^\|.*\|$/gm).map((row) => row.split('|').at(-2));
  const documented = cells
    .map((cell) => cell.replace(/Live: `[^`]+`/, ''))
    .flatMap((cell) => [...cell.matchAll(/`(\w+)`/g)].map(([, name]) => name));
  expect(new Set(documented)).toEqual(new Set(Object.keys(switchSchema.shape)));
  expect(documented.filter((name) => !covered.has(name))).toEqual([]);
});

const replies = ({ exchanges }, method) => exchanges.filter((one) => one.method === method);
const statuses = (run, method) => replies(run, method).map(({ status }) => status);
const BULK = 'workspaces.bulk_update';
const ONE_TAG = { tags: [tag('A')] };
const LINKED = {
  triggers: [trigger('Go')],
  tags: [tag('A', 'a', { folder: 'F', firingTriggers: ['Go'] })],
};
const ads = (conversionId) => ({
  tags: [{ name: 'Ads', type: 'adsConversion', parameter: { conversionId, conversionLabel: 'x' } }],
});

async function deployLinked(start) {
  const gtm = await start(LINKED);
  const run = await gtm.deploy();
  expect(contents(await gtm.live()).tag).toMatchObject([
    { firingTriggerId: ['Go'], parentFolderId: 'F' },
  ]);
  return run;
}

function redeploy(gtm, definition, flags) {
  gtm.write(site(definition));
  return gtm.deploy(flags);
}

/** Runs a deploy that must fail and leave the live version alone, and returns its output. */
async function failedDeploy(gtm) {
  const before = await gtm.live();
  const { code, output } = await gtm.run('apply --publish');
  expect([code, await gtm.live()], output).toEqual([1, before]);
  return output;
}

/** Sends a colleague's request to a workspace of theirs. Returns the error, or 'accepted'. */
async function tryRequest(gtm, verb, path, body) {
  await gtm.workspace('Colleague');
  const workspace = (await gtm.workspaces()).find(({ name }) => name === 'Colleague');
  return gtm.call(verb, `${workspace.path}${path}`, body).then(
    () => 'accepted',
    ({ message }) => message,
  );
}

function beforeFirst(gtm, method, action) {
  gtm.intercept = async (request) => {
    if (request.method !== method) return;
    gtm.intercept = undefined;
    await action();
  };
}

async function versionByHand(gtm, options) {
  const workspace = await gtm.workspace('Hotfix');
  await workspace.create('trigger', { name: 'By hand', type: 'pageview' });
  await workspace.version(options);
}

// Bulk writes

withSwitch('noBulkUpdate', true, 'entities are written one by one', async (start) => {
  expect(statuses(await deployLinked(start), BULK)).toEqual([501]);
});

withSwitch('newIdsInTriggers', 'refused', 'triggers are written first', async (start) => {
  expect(statuses(await deployLinked(start), BULK)).toEqual([400, 200, 200]);
});

withSwitch('newIdsInTriggers', 'dropped', 'the lost trigger is written again', async (start) => {
  expect(statuses(await deployLinked(start), BULK)).toEqual([200, 200]);
});

withSwitch('bulkChecks', 'finalState', 'one call creates, and one deletes', async (start) => {
  const gtm = await start(LINKED);
  const changes = [
    { tag: { tagId: 'new_1', name: 'T', type: 'gclidw', firingTriggerId: ['new_2'] } },
    { trigger: { triggerId: 'new_2', name: 'Later', type: 'pageview' } },
  ].map((change) => ({ ...change, changeStatus: 'added' }));
  expect(await tryRequest(gtm, 'POST', '/bulk_update', { changes })).toBe('accepted');
  expect(statuses(await gtm.deploy(), BULK)).toEqual([200]);
  const pruned = await redeploy(gtm, { prune: true, ...ONE_TAG });
  expect([statuses(pruned, BULK), names(await gtm.live(), 'trigger')]).toEqual([[200], []]);
});

withSwitch('bulkFingerprints', false, 'the planned tag ships after a race', async (start) => {
  const gtm = await start(ONE_TAG);
  await gtm.deploy();
  beforeFirst(gtm, BULK, async () =>
    (await gtm.workspace('gtmctl')).update('tag', 'A', { paused: true }),
  );
  expect(statuses(await redeploy(gtm, { tags: [tag('A', 'b')] }), BULK)).toEqual([200]);
  const live = named(await gtm.live(), 'tag', 'A');
  expect(live.paused).toBeUndefined();
  const changes = [{ tag: { ...live, fingerprint: '1' }, changeStatus: 'updated' }];
  expect(await tryRequest(gtm, 'POST', '/bulk_update', { changes })).toBe('accepted');
});

withSwitch('bulkLimit', 1, 'calls are split', async (start) => {
  expect(statuses(await deployLinked(start), BULK)).toContain(400);
});

withSwitch('bulkRefusesKinds', ['folder'], 'that kind is written alone', async (start) => {
  expect((await deployLinked(start)).writes).toContain('folders.create');
});

// What the server changes

const SALE = { tags: [ga4Event('Sale')] };
const ADDED = /GTM added the tag "Google (Analytics G-TEST000001|Ads AW-1)" by itself: removed/;

withSwitch('serverAdded', 'off', 'nothing is removed', async (start) => {
  expect((await (await start(SALE)).deploy()).stdout).not.toMatch(ADDED);
});

withSwitch('serverAdded', 'late', 'a second version removes them', async (start) => {
  const gtm = await start(SALE);
  const run = await gtm.deploy();
  expect(run.stdout).toMatch(ADDED);
  expect(statuses(run, 'workspaces.create_version')).toEqual([200, 200]);
  expect(names(await gtm.live(), 'tag')).toEqual(['Sale']);
});

withSwitch('serverAddedInBulk', false, 'only single writes need a removal', async (start) => {
  expect((await (await start(SALE)).deploy()).stdout).not.toMatch(ADDED);
  expect((await (await start(SALE)).deploy(['--no-bulk'])).stdout).toMatch(ADDED);
});

withSwitch('serverAddedOnUpdate', true, 'the tag is removed again', async (start) => {
  const gtm = await start(SALE);
  await gtm.deploy();
  const { stdout } = await redeploy(gtm, { tags: [ga4Event('Sale', { paused: true })] });
  expect(stdout).toMatch(ADDED);
  expect(names(await gtm.live(), 'tag')).toEqual(['Sale']);
});

withSwitch('serverAddedForAds', true, 'the Ads destination is removed', async (start) => {
  const gtm = await start(ads(1));
  expect((await gtm.deploy()).stdout).toMatch(ADDED);
  expect(names(await gtm.live(), 'tag')).toEqual(['Ads']);
});

const DESTINATION = {
  tags: [{ name: 'GA', type: 'dest_ga', parameter: { destinationId: 'G-TEST000001' } }],
};

withSwitch('configsWithDestination', false, 'declared configs are created', async (start) => {
  const gtagConfigs = [{ type: 'ogt_auto_events' }, { type: 'ogt_1p_data_v2' }];
  const gtm = await start({ ...DESTINATION, gtagConfigs });
  await tryRequest(gtm, 'POST', '/tags', { name: 'Theirs', type: 'dest_ga' });
  expect(await tryRequest(gtm, 'POST', '/gtag_config', gtagConfigs[0])).toBe('accepted');
  await gtm.deploy();
  expect((await gtm.live()).gtagConfig).toHaveLength(2);
});

withSwitch('destinationNeedsConfigs', false, 'the tag ships alone', async (start) => {
  const gtm = await start(DESTINATION, { switches: { serverAdded: 'off' } });
  await gtm.deploy();
  expect((await gtm.live()).gtagConfig).toBeUndefined();
});

withSwitch('dropKeys', ['orderId'], 'the run stops', async (start) => {
  const definition = ads(1);
  definition.tags[0].parameter.orderId = '7';
  expect(await failedDeploy(await start(definition))).toContain('- parameter.orderId');
});

const at = (version) => ({ owner: 'acme', repository: 'pixel', version });
const gallery = ['v1', 'v2'].map((version) => ({
  ...at(version),
  galleryTemplateId: 'ABCDE',
  templateData: templateText('Pixel', `data.gtmOnSuccess('${version}');`),
}));

withSwitch('dropUndeclaredGalleryKeys', true, 'the run stops', async (start) => {
  const definition = {
    templates: [{ name: 'Pixel', gallery: at('v1') }],
    tags: [{ name: 'A', template: 'Pixel', parameter: { account: 'a', retired: 'b' } }],
  };
  expect(await failedDeploy(await start(definition, { gallery }))).toContain('- parameter.retired');
});

withSwitch('addDefaults', true, 'they are reported and are not drift', async (start) => {
  expect((await (await start(ads(1))).deploy()).stdout).toContain('enableConversionLinker: true');
});

const event = (parameters, more) =>
  ga4Event('Sale', { parameter: { ...ga4Event('').parameter, ...parameters }, ...more });

for (const [value, cell] of [
  ['kept', { type: 'template', key: 'parameterValue', value: '' }],
  ['dropped', undefined],
]) {
  withSwitch('emptyValues', value, 'an empty cell is not drift', async (start) => {
    const gtm = await start({ tags: [event({ eventSettingsTable: { coupon: '' } })] });
    await gtm.deploy();
    const [row] = parameter(named(await gtm.live(), 'tag', 'Sale'), 'eventSettingsTable').list;
    expect(row.map.find(({ key }) => key === 'parameterValue')).toEqual(cell);
  });
}

withSwitch('dropAutoEventFilter', true, 'the run stops', async (start) => {
  const autoEventFilter = [{ variable: 'Page Path', contains: '/shop' }];
  const triggers = [{ name: 'Link', type: 'linkClick', waitForTags: true, autoEventFilter }];
  expect(await failedDeploy(await start({ triggers }))).toMatch(/differs[^]*trigger "Link"/);
});

withSwitch('convertLegacy', true, 'a conversion is accepted once', async (start) => {
  const legacy = (plan) => ({
    tags: [
      {
        name: 'Config',
        type: 'gaawc',
        firingTriggers: ['All Pages'],
        parameter: { measurementId: 'G-TEST000001', sendPageView: true },
      },
      event({ eventParameters: { plan, currency: 'EUR' } }),
    ],
  });
  const gtm = await start(legacy('free'));
  expect(await failedDeploy(gtm)).toContain('--accept-server-changes');
  // Running again does not accept it.
  expect(await failedDeploy(gtm)).toContain('--accept-server-changes');
  await gtm.deploy(['--accept-server-changes']);
  expect(named(await gtm.live(), 'tag', 'Config').type).toBe('googtag');
  expect((await gtm.deploy()).writes).toEqual([]);
  expect((await redeploy(gtm, legacy('paid'))).stdout).toContain(
    'parameter.eventSettingsTable.plan: free → paid',
  );
});

withSwitch('convertLegacy', true, 'an old secret stays hidden', async (start) => {
  const gtm = await start({ tags: [event({ eventParameters: { key: '${env:KEY}' } })] });
  await gtm.deploy(['--accept-server-changes'], { env: { KEY: 'first-secret' } });
  const { stdout } = await gtm.run('plan', { env: { KEY: 'second-secret' } });
  expect(stdout).toContain('eventSettingsTable.key');
  expect(stdout).not.toMatch(/first-secret|second-secret/);
});

withSwitch('convertLegacy', true, 'an ignored row keeps its value', async (start) => {
  const ignoreChanges = ['parameter.eventParameters.plan'];
  const withPlan = (plan) => ({ tags: [event({ eventParameters: { plan } }, { ignoreChanges })] });
  const gtm = await start(withPlan('free'));
  await gtm.deploy(['--accept-server-changes']);
  expect(parameter(named(await gtm.live(), 'tag', 'Sale'), 'eventSettingsTable')).toBeDefined();
  expect((await redeploy(gtm, withPlan('paid'))).writes).toEqual([]);
});

test('a move to the current form is written, and so is a move back that needs the old type', async () => {
  const config = (type, parameter) => ({ tags: [{ name: 'Config', type, parameter }] });
  const legacy = config('gaawc', { measurementId: 'G-TEST000001', sendPageView: false });
  const gtm = await gtmProject();
  for (const definition of [legacy, config('googtag', { tagId: 'G-TEST000001' }), legacy]) {
    await redeploy(gtm, definition);
    expect(named(await gtm.live(), 'tag', 'Config').type).toBe(definition.tags[0].type);
  }
});

withSwitch('renameRewritesReferences', true, 'a rename and its users ship', async (start) => {
  const gtm = await start({ variables: [variable('Old')], tags: [tag('A', '{{Old}}')] });
  await gtm.deploy();
  const variables = [variable('New', 'x', { renamedFrom: 'Old' })];
  let rewritten;
  beforeFirst(gtm, 'tags.update', async () => {
    rewritten = await (await gtm.workspace('gtmctl')).find('tag', 'A');
  });
  await redeploy(gtm, { variables, tags: [tag('A', '{{New}} too')] }, ['--no-bulk']);
  expect(parameter(rewritten, 'html').value).toBe('{{New}}');
  expect(parameter(named(await gtm.live(), 'tag', 'A'), 'html').value).toBe('{{New}} too');
});

// What the server refuses

withSwitch('refuseUnknownTypes', true, 'the error names the tag', async (start) => {
  const gtm = await start({ tags: [tag('A', 'a', { type: 'no_such_type' })] });
  expect(await failedDeploy(gtm)).toContain('GTM refused to create the tag "A"');
});

withSwitch('refuseTypeChange', true, 'the error names the tag', async (start) => {
  const gtm = await start(ONE_TAG);
  await gtm.deploy();
  gtm.write(site({ tags: [{ name: 'A', type: 'conversionLinker' }] }));
  expect(await failedDeploy(gtm)).toMatch(/site\.yaml:\d+: .*refused to update the tag "A": type/);
});

withSwitch('refuseAwPrefix', true, 'only the digits are sent', async (start) => {
  const gtm = await start(ads('AW-1'));
  await gtm.deploy();
  const sent = named(await gtm.live(), 'tag', 'Ads');
  expect(parameter(sent, 'conversionId').value).toBe('1');
  parameter(sent, 'conversionId').value = 'AW-1';
  expect(await tryRequest(gtm, 'PUT', `/tags/${sent.tagId}`, sent)).toContain('positive integer');
});

withSwitch('refuseUpperSnake', true, 'types are sent in camelCase', async (start) => {
  const filter = [{ variable: 'Page Path', startsWith: '/shop' }];
  const gtm = await start({ triggers: [{ name: 'Ready', type: 'domReady', filter }] });
  const body = { name: 'Snake', type: 'DOM_READY' };
  expect(await tryRequest(gtm, 'POST', '/triggers', body)).toContain('Invalid value');
  expect(statuses(await gtm.deploy(), BULK)).toEqual([200]);
});

withSwitch('refuseUnknownSetupTag', true, 'the setup tag is written first', async (start) => {
  const gtm = await start({ tags: [tag('A', 'a', { setupTag: 'Z' }), tag('Z')] });
  const body = { name: 'Early', type: 'gclidw', setupTag: [{ tagName: 'Z' }] };
  expect(await tryRequest(gtm, 'POST', '/tags', body)).toContain('unknown tag');
  expect(statuses(await gtm.deploy(), BULK)).toEqual([200]);
});

withSwitch('refuseBuiltInInUse', true, 'it is disabled after its last use', async (start) => {
  const gtm = await start({ tags: [tag('A', '{{Click URL}}')] });
  await gtm.deploy();
  expect(await tryRequest(gtm, 'DELETE', '/built_in_variables?type=clickUrl')).not.toBe('accepted');
  const run = await redeploy(gtm, { prune: true, builtInVariables: [], ...ONE_TAG });
  expect(statuses(run, 'built_in_variables.delete')).toEqual([200]);
});

withSwitch('refuseBuiltInTwice', true, 'one enabled meanwhile is skipped', async (start) => {
  const gtm = await start({ tags: [tag('A', '{{Click URL}}')] });
  beforeFirst(gtm, 'built_in_variables.create', async () => {
    const { path } = (await gtm.workspaces()).find(({ name }) => name === 'gtmctl');
    await gtm.call('POST', `${path}/built_in_variables?type=clickUrl`);
  });
  expect(statuses(await gtm.deploy(), 'built_in_variables.create')).toEqual([400]);
});

withSwitch('caseInsensitiveNames', true, 'the error names the trigger', async (start) => {
  const gtm = await start({ triggers: [trigger('BY HAND', { event: 'go' })] });
  await versionByHand(gtm, { publish: true });
  expect(await failedDeploy(gtm)).toMatch(/trigger "BY HAND".*duplicate name/);
});

withSwitch('galleryReimport', 'refuse', 'the vendored file updates it', async (start) => {
  const gtm = await start({}, { gallery });
  let run;
  for (const { version, templateData } of gallery) {
    gtm.write({ 'containers/v.tpl': templateData });
    run = await redeploy(gtm, {
      templates: [{ name: 'Pixel', gallery: at(version), file: 'v.tpl' }],
    });
  }
  expect(statuses(run, 'templates.import_from_gallery')).toEqual([400]);
  expect((await gtm.live()).customTemplate[0].templateData).toContain("'v2'");
});

withSwitch('premium', true, 'a zone deploys', async (start) => {
  const gtm = await start({ zones: [{ name: 'Partners' }] });
  await gtm.deploy();
  expect(names(await gtm.live(), 'zone')).toEqual(['Partners']);
});

// Workspaces and versions

withSwitch('defaultBuiltIns', true, 'they are not enabled again', async (start) => {
  const gtm = await start({ tags: [tag('A', '{{Page URL}}')] });
  expect((await gtm.deploy()).writes).not.toContain('built_in_variables.create');
});

withSwitch('workspaceLimitStatus', 429, 'a slot that comes free is used', async (start) => {
  const gtm = await start(ONE_TAG);
  for (const name of ['One', 'Two']) await gtm.workspace(name);
  let tries = 0;
  gtm.intercept = async ({ method }) => {
    if (method === 'workspaces.create' && ++tries === 2)
      await gtm.call('DELETE', (await gtm.workspaces()).at(-1).path);
  };
  expect(statuses(await gtm.deploy(), 'workspaces.create')).toEqual([429, 200]);
});

withSwitch('duplicateWorkspaceNames', true, 'a lost reply makes no second one', async (start) => {
  const gtm = await start(ONE_TAG);
  gtm.intercept = ({ method }) => (method === 'workspaces.create' ? { drop: 'after' } : undefined);
  expect((await gtm.run('apply')).code).toBe(0);
  gtm.intercept = undefined;
  const [ours, ...others] = (await gtm.workspaces()).filter(({ name }) => name === 'gtmctl');
  expect(others).toEqual([]);
  const again = gtm.call('POST', ours.path.replace(/\/\d+$/, ''), { name: 'gtmctl' });
  expect(await again.catch(() => undefined)).toMatchObject({ name: 'gtmctl' });
});

withSwitch('bareTemplateStatus', true, 'templates are listed instead', async (start) => {
  const gtm = await start({ templates: [{ name: 'Vendor', file: 'v.tpl' }] });
  gtm.write({ 'containers/v.tpl': templateText('Vendor') });
  expect((await gtm.run('apply')).requests).toContain('templates.list');
  await gtm.deploy();
});

withSwitch('staleWorkspace', 'refuse', 'a version made meanwhile stops the run', async (start) => {
  const gtm = await start(ONE_TAG);
  beforeFirst(gtm, 'workspaces.create_version', () => versionByHand(gtm));
  expect(await failedDeploy(gtm)).toContain('syncError');
  await gtm.deploy(['--include-unpublished']);
});

withSwitch('previewSyncs', false, 'a previewed, stale workspace is synced', async (start) => {
  const gtm = await start(ONE_TAG);
  await gtm.run('apply');
  await versionByHand(gtm, { publish: true });
  const { path } = (await gtm.workspaces()).find(({ name }) => name === 'gtmctl');
  expect(
    (await gtm.call('POST', `${path}:quick_preview`)).containerVersion.trigger,
  ).toBeUndefined();
  expect((await gtm.deploy()).writes).toContain('workspaces.sync');
  expect(contents(await gtm.live())).toMatchObject({ tag: [{}], trigger: [{ name: 'By hand' }] });
});

withSwitch('versionWithoutChanges', true, 'that version is published', async (start) => {
  const gtm = await start(ONE_TAG);
  await gtm.deploy();
  // Someone saves the same change first, which leaves our workspace with none.
  beforeFirst(gtm, 'workspaces.create_version', async () => {
    const { parameter } = await (await gtm.workspace('gtmctl')).find('tag', 'A');
    const hotfix = await gtm.workspace('Hotfix');
    await hotfix.update('tag', 'A', { parameter });
    await hotfix.version();
  });
  await redeploy(gtm, { tags: [tag('A', 'b')] });
  expect((await gtm.live()).containerVersionId).toBe('4');
});

for (const step of ['createVersion', 'publish']) {
  withSwitch('compilerError', step, 'HTTP 200 is still a failure', async (start) => {
    expect(await failedDeploy(await start(ONE_TAG))).toContain('could not compile');
  });
}

withSwitch('compilerErrorDetails', true, 'the reasons are printed', async (start) => {
  const gtm = await start(DESTINATION, { switches: { serverAdded: 'off' } });
  expect(await failedDeploy(gtm)).toContain('The destinations lack a required setting.');
});

withSwitch('versionOnCompilerError', true, 'that version is not published', async (start) => {
  const gtm = await start(ONE_TAG, { switches: { compilerError: 'createVersion' } });
  const run = await gtm.run('apply --publish');
  expect(replies(run, 'workspaces.create_version')[0].response.containerVersion).toBeDefined();
  expect([run.code, statuses(run, 'versions.publish')]).toEqual([1, []]);
});

withSwitch('hideInitialVersion', true, 'the first deploy needs none', async (start) => {
  expect(statuses(await deployLinked(start), 'version_headers.latest')).toContain(404);
});

withSwitch('publishMovesLatest', true, 'a deploy follows an old version', async (start) => {
  const gtm = await start(ONE_TAG);
  await gtm.deploy();
  const { path } = await gtm.live();
  await redeploy(gtm, { tags: [tag('A'), tag('Bad')] });
  await gtm.call('POST', `${path}:publish`);
  expect((await gtm.run('plan --format json')).json().containers[0].latestVersion).toBe('2');
  await redeploy(gtm, { tags: [tag('A', 'fixed')] });
  expect(names(await gtm.live(), 'tag')).toEqual(['A']);
});

withSwitch('retryAfter', true, 'the run waits as long as it is told', async (start) => {
  // The clock moves on at the first refusal, so only the client decides how long the wait is.
  let time = 0;
  const gtm = await start(ONE_TAG, { quota: { requests: 20, seconds: 1 }, now: () => time });
  const url = `${gtm.emulator.url}/tagmanager/v2/accounts`;
  for (let n = 0; n < 20; n++) await fetch(url);
  expect((await fetch(url)).headers.get('retry-after')).toBe('1');
  gtm.intercept = ({ index }) => void (time += index === 0 ? 0 : 1000);
  const run = await gtm.run('apply --publish');
  expect([run.code, run.exchanges[0].status]).toEqual([0, 429]);
  time += 1000;
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
});
