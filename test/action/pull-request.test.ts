import { expect, test } from 'vitest';
import { BOT } from './github.js';
import { CH, DE, definition, NO_CREDENTIALS, saying, shop } from './shop.js';

const PLAN = { command: 'plan' };

test('the first run posts, the second updates, and each plans once', async () => {
  const { gtm, github, event, act } = await shop();
  await gtm.deploy();
  gtm.write(saying('<p>two</p>'));
  const { requests } = await gtm.run('plan');
  const seen = [];
  gtm.intercept = ({ method }) => void seen.push(method);

  const first = await act(PLAN, { event });
  expect(first.code, first.log).toBe(0);
  // Containers are read at once, so their requests arrive in any order.
  expect(seen.toSorted()).toEqual(requests.toSorted());
  expect(first.outputs.changed).toBe('true');
  expect(JSON.parse(first.outputs.versions)[DE]).toBe((await gtm.live(DE)).containerVersionId);
  expect(github.comments[0].body).toContain('<p>one</p> → <p>two</p>');
  expect(github.comments[0].body).toContain(first.summary.trim());
  expect(first.log).toContain('Plan: 0 to create, 1 to update, 0 to delete.');

  gtm.write(definition());
  const second = await act(PLAN, { event });
  expect(second.outputs.changed).toBe('false');
  expect(github.writes).toEqual(['POST', 'PATCH']);
  expect(github.comments).toEqual([
    expect.objectContaining({ body: expect.stringContaining('no changes') }),
  ]);
});

test("finds its comment on a later page, and leaves a copy and another job's alone", async () => {
  const { github, event, act } = await shop();
  await act(PLAN, { event });
  const [{ body }] = github.comments;
  const copies = Array.from({ length: 200 }, (_, id) => ({ id, user: { login: 'other' }, body }));
  const marker = body.split('\n')[0];
  github.comments = [...copies, { id: 200, user: null }, { id: 201, user: BOT, body: marker }];

  await act(PLAN, { event });
  expect(github.comments.at(-1).body).toBe(body);
  await act({ ...PLAN, container: 'CH Store' }, { event });
  expect(github.writes).toEqual(['POST', 'PATCH', 'POST']);
  expect(github.comments.at(-1).body).toContain(CH);
  expect(github.comments.at(-1).body).not.toContain(DE);
});

test('a broken rule annotates its line, replaces the plan and spends no request', async () => {
  const { gtm, github, event, act } = await shop();
  await act(PLAN, { event });
  gtm.write(definition({ consent: undefined }));
  const seen = [];
  gtm.intercept = ({ method }) => void seen.push(method);
  const { code, log } = await act(PLAN, { event });
  expect(code).toBe(1);
  expect(log).toMatch(/^::error file=containers\/shop.yaml,line=7,title=consent-missing::/m);
  expect(github.comments).toHaveLength(1);
  expect(github.comments[0].body).toMatch(/none could be made[^]*consent-missing/);
  expect(seen).toEqual([]);
});

test('a failing scenario fails the step, and the comment has it and the plan', async () => {
  const { gtm, github, event, act } = await shop();
  const steps = [{ load: 'https://shop.example/', expect: { notFired: ['Chat'] } }];
  gtm.write({ 'containers/shop.test.yaml': { scenarios: [{ name: 'quiet', steps }] } });
  const { code, log } = await act(PLAN, { event });
  expect(code).toBe(1);
  expect(log.match(/^::error file=containers\/shop.test.yaml.*'quiet' fails/gm)).toHaveLength(1);
  expect(github.comments[0].body).toMatch(/does not deploy[^]*'quiet' fails[^]*create tag "Chat"/);
});

test("a fork gets the offline diff against its merge's base, and no failure", async () => {
  const { github, git, commit, event, act } = await shop();
  git('switch', '--create', 'fork');
  event.pull_request.head.sha = commit(saying('<p>two</p>'));
  git('switch', 'main');
  commit({ 'containers/other.yaml': { container: 'GTM-CCCCCCC', folders: [{ name: 'Theirs' }] } });
  git('merge', '--no-ff', '--no-edit', 'fork');
  github.isReadOnly = true;

  const { code, log, summary, outputs } = await act(PLAN, { event, env: NO_CREDENTIALS });
  expect(code, log).toBe(0);
  expect(outputs).toEqual({ changed: 'true', versions: '{}' });
  expect(summary).toMatch(/no Google credentials[^]*<p>one<\/p> → <p>two<\/p>/);
  expect(summary).not.toContain('Theirs');
  expect(log).toMatch(/^::warning .*only in the job summary.*HTTP 403/m);
});

test.each([{}, NO_CREDENTIALS])('a merge queue gets the plan and no comment: %j', async (env) => {
  const { gtm, github, git, commit, act } = await shop();
  await gtm.deploy();
  const event = { merge_group: { base_sha: git('rev-parse', 'HEAD') } };
  commit(saying('<p>two</p>'));
  commit(saying('<p>three</p>'));
  const { code, log, summary } = await act(PLAN, { event, env });
  expect([code, github.writes], log).toEqual([0, []]);
  expect(summary).toContain('<p>one</p> → <p>three</p>');
});

test('a broken base branch does not fail the pull request that mends it', async () => {
  const { commit, event, act } = await shop();
  event.pull_request.base.sha = commit({ 'containers/shop.yaml': 'tags: [' });
  commit(definition());
  const { code, summary } = await act(PLAN, { event, env: NO_CREDENTIALS });
  expect(code).toBe(0);
  expect(summary).toContain('Could not compare with the base branch');
});

test('a secret reaches neither the comment, the summary nor the log', async () => {
  const { gtm, github, event, act } = await shop();
  gtm.write(saying('<p>${env:CHAT_KEY}</p>'));
  const { code, log, summary } = await act(PLAN, { event, env: { CHAT_KEY: 'very_private' } });
  expect(code, log).toBe(0);
  expect(github.comments[0].body).toContain('${env:CHAT_KEY}');
  expect(github.comments[0].body + log + summary).not.toContain('private');

  const unset = await act(PLAN, { event });
  expect(unset.code).toBe(1);
  expect(github.comments[0].body).toContain('CHAT_KEY is not set');
});

test("a gallery template's own failing test is a warning", async () => {
  const { gtm, event, act } = await shop();
  const info = { type: 'MACRO', displayName: 'Vendor', containerContexts: ['WEB'] };
  const tests = 'scenarios:\n- name: stale\n  code: assertThat(runCode({})).isEqualTo(1);';
  const gallery = { owner: 'vendor', repository: 'thing', version: 'a'.repeat(40) };
  const templates = [{ name: 'Vendor', gallery, file: 'vendor.tpl' }];
  gtm.write({
    'containers/shop.yaml': { container: DE, templates },
    'containers/vendor.tpl': `___INFO___\n${JSON.stringify(info)}\n\n___SANDBOXED_JS_FOR_WEB_TEMPLATE___\nreturn 2;\n\n___TESTS___\n${tests}\n`,
  });
  const { code, log } = await act(PLAN, { event });
  expect(code, log).toBe(0);
  expect(log).toMatch(/^::warning file=containers\/vendor.tpl.*'stale'.*blocks nothing/m);
});
