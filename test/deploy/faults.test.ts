import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { contents, FILE, shop, site, tag, templateText } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

/** The change takes every kind of write: built-ins on and off, a template, a bulk call and a clean-up. */
function definition(container, isChanged) {
  const { variables, triggers, tags } = shop(isChanged ? 3 : 2, isChanged ? 'b' : 'a');
  const extra = isChanged
    ? [{ name: 'Vendor', template: 'Vendor', parameter: { account: '{{Click ID}}' } }]
    : [];
  return {
    'containers/v.tpl': templateText('Vendor'),
    [FILE]: {
      container,
      prune: true,
      builtInVariables: isChanged ? [] : ['Form ID'],
      environments: isChanged ? [{ name: 'staging' }] : [],
      templates: isChanged ? [{ name: 'Vendor', file: 'v.tpl' }] : [],
      variables,
      triggers,
      tags: [...tags, ...extra],
    },
  };
}

/** Runs `disturb` once for each request of a deploy, each time on a fresh container. */
async function atEachRequest(disturb) {
  const gtm = await gtmProject();
  const state = async (id) =>
    JSON.parse(JSON.stringify(contents(await gtm.live(id))).replace(/cvt_\w+/g, 'cvt'));
  async function start(id) {
    gtm.write(definition(id, false));
    expect((await gtm.run('apply --publish')).code).toBe(0);
    gtm.write(definition(id, true));
    return state(id);
  }
  const before = await start('GTM-CLEAN');
  const { requests } = await gtm.deploy();
  const after = await state('GTM-CLEAN');
  expect(after).not.toEqual(before);

  const codes = [];
  for (const [index, method] of requests.entries()) {
    const id = `GTM-FAULT${index}`;
    await start(id);
    const code = await disturb(gtm, index);
    gtm.intercept = undefined;
    codes.push(code);
    expect(code === 0 ? [after] : [before, after], `${method} #${index}`).toContainEqual(
      await state(id),
    );
    if (code === 0) expect((await gtm.run('plan --exit-code')).code, method).toBe(0);
    else await gtm.deploy();
    expect(await state(id), method).toEqual(after);
    expect(await gtm.versions(id), method).toEqual(['1', '2', '3']);
    expect(
      (await gtm.workspaces(id)).map(({ name }) => name),
      method,
    ).toEqual(['Default Workspace']);
    expect(
      (await gtm.environments(id)).filter(({ name }) => name === 'staging'),
      method,
    ).toHaveLength(1);
  }
  return codes;
}

describe('a fault at each request of a deploy in turn', () => {
  test.each([
    ['a 503', { status: 503 }],
    ['a 503 after the work is done', { status: 503, applied: true }],
    ['a 429', { status: 429 }],
    ['a quota 403', { status: 403, reason: 'rateLimitExceeded' }],
    ['a lost request', { drop: 'before' }],
    ['a lost reply', { drop: 'after' }],
  ])('%s is got over in the same run', async (_, fault) => {
    const codes = await atEachRequest(async (gtm, at) => {
      gtm.intercept = ({ index }) => (index === at ? fault : undefined);
      return (await gtm.run('apply --publish')).code;
    });
    expect(new Set(codes)).toEqual(new Set([0]));
  });

  test('an outage from there on fails, and a second run finishes', async () => {
    const codes = await atEachRequest(async (gtm, at) => {
      gtm.intercept = ({ index }) =>
        index >= at ? { status: 503, applied: index === at } : undefined;
      return (await gtm.run('apply --publish')).code;
    });
    expect(new Set(codes)).toEqual(new Set([1]));
  });

  test('a killed process leaves live whole, and a second run finishes', async () => {
    await atEachRequest(async (gtm, at) => {
      const child = spawn(process.execPath, [join(ROOT, 'dist/cli/bin.js'), 'apply', '--publish'], {
        cwd: gtm.cwd,
        env: gtm.env,
        stdio: 'ignore',
      });
      const exited = once(child, 'exit');
      let seen = 0;
      gtm.intercept = async () => {
        if (seen++ !== at) return undefined;
        child.kill('SIGKILL');
        await exited;
      };
      expect((await exited)[1]).toBe('SIGKILL');
      // Lets the emulator finish the request that was on its way.
      await new Promise((resolve) => setImmediate(resolve));
      return 1;
    });
  });
});

test('a write is not sent again after a lost reply when GTM has it', async () => {
  const gtm = await gtmProject(definition('GTM-AAAAAAA', true));
  gtm.intercept = ({ verb }) => (verb === 'GET' ? undefined : { drop: 'after' });
  const { writes, exchanges } = await gtm.deploy();
  expect(exchanges.filter(({ verb, status }) => verb !== 'GET' && status !== 0)).toEqual([]);
  expect(writes.filter((method) => method !== 'workspaces.bulk_update')).toEqual(
    [...new Set(writes)].filter((method) => method !== 'workspaces.bulk_update'),
  );
  expect(writes.filter((method) => method === 'workspaces.bulk_update')).toHaveLength(2);
});

describe('Ctrl-C says where things stand', () => {
  test.each([
    ['workspaces.bulk_update', /Workspace "gtmctl": left as it is[^]*this run published nothing/],
    ['versions.publish', /Not known whether version 2 went live/],
  ])('during %s', async (during, message) => {
    const gtm = await gtmProject(definition('GTM-AAAAAAA', false));
    const controller = new AbortController();
    gtm.intercept = ({ method }) => void (method === during && controller.abort());
    const { code, stdout, stderr } = await gtm.run('apply --publish', {
      signal: controller.signal,
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining('Interrupted')]);
    expect(stdout).toMatch(message);
    gtm.intercept = undefined;
    await gtm.deploy();
  });
});

test.each(['apply --publish', 'rollback --to-version 2', 'publish --version 2'])(
  '`%s` does not claim that nothing went live when the look after a lost reply fails too',
  async (command) => {
    const gtm = await gtmProject();
    for (const html of ['one', 'two']) {
      gtm.write(site({ tags: [tag('A', html)] }));
      await gtm.deploy();
    }
    gtm.write(site({ tags: [tag('A', 'three')] }));
    let isSent = false;
    gtm.intercept = ({ method }) => {
      if (isSent) return { status: 401 };
      isSent = method === 'versions.publish';
      return isSent ? { drop: 'after' } : undefined;
    };
    const { code, stdout } = await gtm.run(command);
    expect([code, stdout]).toEqual([1, expect.stringContaining('Not known whether version')]);
  },
);
