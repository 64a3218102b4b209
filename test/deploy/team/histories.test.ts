/**
 * Random histories of two owners and a colleague, who also acts between two requests of a run.
 * GTMCTL_HISTORIES=FIRST-LAST plays other seeds.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tag, times, variable } from '../../support/definitions.js';
import { gtmProject, ID } from '../../support/gtm.js';
import { randomColleague } from './colleague.js';

const [FIRST, LAST] = (process.env.GTMCTL_HISTORIES ?? '1-12').split('-').map(Number);
const STEPS = 12;

function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (p) => below(1000) < p * 1000,
  };
}

function owner(name, gtm, random, path) {
  const settings = {
    container: ID,
    path: name === 'a' ? path : undefined,
    owner: name,
    environments: [{ name: 'staging' }],
    onDrift: random.pick(['refuse', 'overwrite', undefined]),
    prune: random.pick(['owned', 'owned', undefined, undefined, name === 'a' || undefined]),
  };
  const tags = new Map([[`${name}1`, 'one']]);
  let edition = 0;
  const env = { [`VALUE_${name}`]: `hush-${name}0x` };
  function edit() {
    const key = `${name}${1 + random.below(3)}`;
    if (random.chance(0.25)) tags.delete(key);
    else tags.set(key, `edition ${++edition}`);
    if (random.chance(0.15)) env[`VALUE_${name}`] = `hush-${name}${++edition}x`;
    const variables = [variable(`Value ${name}`, `\${env:VALUE_${name}}`)];
    gtm.write({
      [`${name}/site.yaml`]: {
        ...settings,
        variables,
        tags: Array.from(tags, ([one, html]) => tag(one, html)),
      },
    });
  }
  edit();
  return { name, env, edit };
}

/** The names of the tags and variables that differ, found without gtmctl's own differ. */
function changedNames(before, after) {
  const contentsOf = (version) =>
    [...(version?.tag ?? []), ...(version?.variable ?? [])].map(({ name, parameter }) => [
      name,
      JSON.stringify(parameter),
    ]);
  const [was, is] = [new Map(contentsOf(before)), new Map(contentsOf(after))];
  return [...new Set([...was.keys(), ...is.keys()])].filter(
    (name) => was.get(name) !== is.get(name),
  );
}

const namesIn = (changes = []) => changes.flatMap(({ name, renamedFrom }) => [name, renamedFrom]);

/** A secret can be hidden only while some version's notes still say where it is. */
function recordedSecrets(versions) {
  const records = versions
    .flatMap(({ description = '' }) => /^gtmctl:(.*)/m.exec(description)?.[1] ?? [])
    .map((line) => JSON.parse(line));
  const ids = new Set(
    records.flatMap(({ secrets, formerSecrets }) => Object.keys({ ...secrets, ...formerSecrets })),
  );
  const variables = versions.flatMap(({ variable: list = [] }) => list);
  const valuesOf = (list) => new Set(list.map(({ parameter }) => parameter[0].value));
  const unrecorded = valuesOf(
    variables.filter(({ variableId }) => !ids.has(`variable:${variableId}`)),
  );
  return [...valuesOf(variables)].filter((value) => !unrecorded.has(value));
}

test.each(times(LAST - FIRST + 1, (n) => FIRST + n - 1))('history %i', async (seed) => {
  const random = seeded(seed);
  const gtm = await gtmProject();
  const { path } = await gtm.call('GET', `accounts/containers:lookup?tagId=${ID}`);
  const colleague = randomColleague(gtm, random, path);
  const owners = ['a', 'b'].map((name) => owner(name, gtm, random, path));
  const log = [];
  const everLive = new Set();
  /** Set while the live version is one that gtmctl published over this one. */
  let replaced;

  async function colleagueActs() {
    const before = await colleague.liveId();
    log.push(`the colleague ${await colleague.act()}`);
    const after = await colleague.liveId();
    everLive.add(after);
    if (after !== before) replaced = undefined;
  }

  async function run(line, { env } = {}) {
    log.push(line);
    const at = random.chance(0.4) ? random.below(12) : -1;
    let drafts = await colleague.drafts();
    let secrets = recordedSecrets(await colleague.versions());
    let [published, isUnguardable] = [undefined, false];
    const expected = replaced;
    gtm.intercept = async ({ index, method, url }) => {
      const live = method === 'versions.publish' ? await gtm.live() : undefined;
      if (method === 'versions.publish')
        published = { over: live, version: await gtm.version(/(\d+):publish/.exec(url)[1]) };
      if (index !== at) return;
      log.push(`before ${method}:`);
      await colleagueActs();
      // No API call can guard the time between a read and the very next write.
      isUnguardable = method === 'versions.publish';
      const now = await colleague.drafts();
      drafts =
        method === 'workspaces.bulk_update' ? drafts.filter((one) => now.includes(one)) : now;
      const still = recordedSecrets(await colleague.versions());
      secrets = secrets.filter((one) => still.includes(one));
    };
    const result = await gtm.run(`${line} --format json`, { env });
    gtm.intercept = undefined;
    const story = `${log.join('\n')}\n${result.output}`;
    const [outcome = {}] = result.json().containers ?? [];
    if (result.writes.includes('versions.update')) colleague.forgetVersions();
    const versions = await colleague.versions();

    expect(result.output, story).not.toContain('Unexpected failure');
    const kept = [...(await colleague.drafts()), ...colleague.markersIn(versions)];
    expect(
      drafts.filter((one) => !kept.includes(one)),
      `A draft was lost.\n${story}`,
    ).toEqual([]);
    const written = [result.output, ...versions.map(({ description }) => description)].join();
    const shown = [...secrets, ...Object.values(env ?? {})].filter((one) => written.includes(one));
    expect(shown, `A secret was shown.\n${story}`).toEqual([]);
    if (!published || !['published', 'unknown'].includes(outcome.status)) return result;

    const { over, version } = published;
    const wereLive = [...everLive];
    everLive.add(outcome.version);
    // The colleague may have published that very version first.
    if (over?.containerVersionId === outcome.version) return result;
    expect(over?.containerVersionId, `A publish was overwritten.\n${story}`).toBe(
      outcome.previousVersion,
    );
    const reviewed = line.includes('--plan')
      ? JSON.parse(gtm.read(line.split(' ')[2])).containers[0].plan
      : (outcome.plan ?? outcome);
    const planned = namesIn(reviewed.liveChanges ?? reviewed.changes);
    // A rollback reads what it did afterwards, by when that version may have been deleted.
    if (reviewed.changes)
      expect(
        changedNames(over, version).filter((name) => !planned.includes(name)),
        `Unplanned.\n${story}`,
      ).toEqual([]);
    if (line === `rollback --container ${ID}`) {
      expect(wereLive, `It went to a version that was never live.\n${story}`).toContain(
        outcome.version,
      );
      if (expected && at < 0) expect(outcome.version, story).toBe(expected);
    }
    const isStillLive = (await colleague.liveId()) === outcome.version;
    replaced =
      !line.startsWith('rollback') && isStillLive && !isUnguardable
        ? outcome.previousVersion
        : undefined;
    if (line.startsWith('apply --config') && at < 0) {
      const again = await gtm.run(`plan --exit-code ${line.split(' ').slice(1, 3).join(' ')}`, {
        env,
      });
      expect(again.code, `${story}\n${again.output}`).toBe(0);
    }
    return result;
  }

  const wasLive = () => random.pick([...everLive].filter(Boolean)) ?? '2';
  const rollback = `rollback --container ${ID}`;
  const edited = (flags) => (one) => {
    one.edit();
    return run(`apply --config ${one.name} ${flags}`.trim(), one);
  };
  const steps = [
    ...times(4, () => edited('--publish')),
    edited('--publish --on-drift overwrite --allow-mass-delete --on-conflict ours'),
    edited(''),
    edited('--environment staging'),
    () => run(`publish --container ${ID} --from-environment staging`),
    async (one) => {
      one.edit();
      await run(
        `plan --config ${one.name} --out ${one.name}.json ${random.pick(['', '--workspace gtmctl'])}`.trim(),
        one,
      );
      if (random.chance(0.3)) await colleagueActs();
      if (existsSync(join(gtm.cwd, `${one.name}.json`)))
        await run(`apply --plan ${one.name}.json --publish`, one);
    },
    ...times(2, () => () => run(rollback)),
    () => run(`${rollback} --to-version ${wasLive()} ${random.pick(['', '--keep-latest'])}`.trim()),
    (one) => run(`${rollback} --only tag:${one.name}${1 + random.below(3)}`),
    () =>
      run(
        random.pick([
          `diff ${ID}@${wasLive()} ${ID}@latest`,
          `publish --container ${ID} --version ${wasLive()}`,
        ]),
      ),
    ...times(6, () => colleagueActs),
  ];

  await edited('--publish')(owners[0]);
  for (let step = 1; step < STEPS; step++) await random.pick(steps)(random.pick(owners));
});
