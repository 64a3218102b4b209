/** `login`, `doctor` and the hints for a refused credential. Google is nock; the browser is a fetch. */
import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import nock from 'nock';
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { site } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';
import { emptyContainer, KEY, SCOPE, signedIn, useNock } from './google.js';

useNock();

const CLIENT = { installed: { client_id: 'id', client_secret: 'client-secret' } };
const USER = { type: 'authorized_user', ...CLIENT.installed, refresh_token: 'refresh-secret' };
const LOGIN = '.config/gtmctl/login.json';
const oauth = () => nock('https://oauth2.googleapis.com');
const api = () => nock('https://tagmanager.googleapis.com');
const TOKEN = { access_token: 'fresh', expires_in: 3600 };

/** Runs `login`, and gives `browse` the query of its page and a way to call back. */
async function login(folder, browse, options = {}) {
  folder.write({ 'client.json': CLIENT });
  let browsing;
  const onOutput = (text) => {
    const query = Object.fromEntries(new URL(text.split('\n')[0]).searchParams);
    const back = (reply) => fetch(`${query.redirect_uri}/?${new URLSearchParams(reply)}`);
    browsing ??= browse(query, back);
  };
  const result = await folder.run('login --client-file client.json', { ...options, onOutput });
  await browsing;
  return result;
}

test('a login uses PKCE and its state, is private, and serves later commands until it is removed', async () => {
  const folder = signedIn();
  const claims = Buffer.from('{"email":"user@example.com"}').toString('base64url');
  let asked, sent;
  oauth()
    .post('/token', (body) => (sent = body))
    .reply(200, { ...TOKEN, refresh_token: 'refresh-secret', id_token: `h.${claims}.s` });
  const { code, output } = await login(folder, async (query, back) => {
    asked = query;
    expect((await back({ code: 'other', state: 'wrong' })).status).toBe(400);
    expect((await back({ code: 'granted', state: query.state })).status).toBe(200);
  });

  expect([code, output]).toEqual([0, expect.stringContaining('Signed in as user@example.com')]);
  expect(output).not.toContain('secret');
  expect(sent).toMatchObject({ code: 'granted', redirect_uri: asked.redirect_uri });
  expect(asked).toMatchObject({
    code_challenge: createHash('sha256').update(sent.code_verifier).digest('base64url'),
    code_challenge_method: 'S256',
    redirect_uri: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
    scope: expect.stringContaining(`${SCOPE}publish`),
  });
  expect(statSync(join(folder.cwd, LOGIN)).mode & 0o777).toBe(0o600);

  oauth()
    .post('/token', /refresh_token=refresh-secret/)
    .reply(200, TOKEN);
  emptyContainer('fresh');
  expect((await folder.run('plan')).code).toBe(0);
  expect((await folder.run('login --logout')).code).toBe(0);
  expect((await folder.run('plan')).stderr).toMatch(/No Google credentials[^]*gtmctl login/);
});

test('a login that is refused or interrupted leaves the earlier one', async () => {
  const folder = signedIn();
  folder.write({ [LOGIN]: USER });
  const stop = new AbortController();
  const refused = await login(folder, ({ state }, back) => back({ error: 'access_denied', state }));
  const interrupted = await login(folder, async () => stop.abort(), { signal: stop.signal });

  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('access_denied')]);
  expect([interrupted.code, interrupted.stderr]).toEqual([
    1,
    expect.stringContaining('Interrupted'),
  ]);
  expect(JSON.parse(folder.read(LOGIN))).toEqual(USER);
});

test('a login warns of scopes that were withheld, and of a credential that wins over it', async () => {
  oauth()
    .post('/token')
    .reply(200, { ...TOKEN, refresh_token: 'r', scope: `${SCOPE}readonly` });
  const { stderr } = await login(signedIn(KEY), ({ state }, back) => back({ code: 'c', state }));

  expect(stderr).toMatch(/lacks the scopes.*publish[^]*GOOGLE_APPLICATION_CREDENTIALS is set/);
});

test.each([
  [{ web: CLIENT.installed }, /not the OAuth client of a desktop app/],
  [KEY, /is a credential, not an OAuth client file/],
  ['{ "client_secret": secret-part }', /Could not read .* as JSON/],
])('a wrong client file is named for what it is: %#', async (content, message) => {
  const folder = signedIn();
  folder.write({ 'client.json': content });
  const { code, stderr } = await folder.run('login --client-file client.json');

  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect([stderr.includes('secret-'), existsSync(join(folder.cwd, LOGIN))]).toEqual([false, false]);
});

test('a login gives way to a named credential, and never goes to another endpoint', async () => {
  const named = signedIn({ ...USER, refresh_token: 'named' });
  named.write({ [LOGIN]: USER });
  oauth()
    .post('/token', /refresh_token=named/)
    .reply(200, TOKEN);
  emptyContainer('fresh');
  expect((await named.run('plan')).code).toBe(0);

  const gtm = signedIn(undefined, await gtmProject(site({})));
  gtm.write({ [LOGIN]: USER });
  for (const command of ['plan', 'doctor']) {
    const { code, exchanges } = await gtm.run(command);
    expect([code, exchanges.filter(({ headers }) => headers.authorization)]).toEqual([0, []]);
  }
});

test('an OAuth client file in place of a credential points to login', async () => {
  expect((await signedIn(CLIENT).run('plan')).stderr).toMatch(/OAuth client file[^]*gtmctl login/);
});

test.each([
  [LOGIN, 'gtmctl login --client-file'],
  ['.config/gcloud/application_default_credentials.json', 'gcloud auth application-default login'],
])('an expired login in %s says to sign in again', async (file, command) => {
  const folder = signedIn();
  folder.write({ [file]: USER });
  oauth().post('/token').reply(400, { error: 'invalid_grant' });
  const { stderr } = await folder.run('plan');

  expect(stderr).toMatch(new RegExp(`has expired[^]*${command}`));
  expect(stderr).not.toMatch(/key/);
});

test('a refused quota project is not blamed on the users of GTM', async () => {
  api()
    .get(/lookup/)
    .reply(403, { error: { message: 'No', details: [{ reason: 'USER_PROJECT_DENIED' }] } });
  const { stderr } = await signedIn().run('plan', { env: { GTMCTL_ACCESS_TOKEN: 'ready' } });

  expect(stderr).toContain('roles/serviceusage.serviceUsageConsumer');
  expect(stderr).not.toContain('User Management');
});

const federated = ({ cwd, write }) => {
  write({ 'oidc.txt': 'from-ci' });
  return {
    type: 'external_account',
    audience:
      '//iam.googleapis.com/projects/1/locations/global/workloadIdentityPools/ci/providers/github',
    subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
    token_url: 'https://sts.googleapis.com/v1/token',
    credential_source: { file: join(cwd, 'oidc.txt') },
  };
};

test('workload identity with no service account says so', async () => {
  nock('https://sts.googleapis.com').post('/v1/token').reply(200, TOKEN);
  api()
    .get(/lookup/)
    .reply(401, { error: { message: 'Invalid credentials' } });
  const { stderr } = await signedIn(federated).run('plan');

  expect(stderr).toMatch(/acts as no service account.*`service_account`/);
  expect(stderr).not.toMatch(/key/);
});

test.each([
  ['a key', KEY, 5000],
  ['workload identity', federated, 2500],
])(
  'with %s, an outage of the token endpoint is waited out, whatever the quota',
  async (_, credential, outage) => {
    let back;
    nock(/^https:\/\/(oauth2|www|sts)\.googleapis\.com/)
      .persist()
      .post(/token$/)
      .reply(() => (Date.now() < (back ??= Date.now() + outage) ? [503, 'Down'] : [200, TOKEN]));
    emptyContainer('fresh');
    const { code, stderr } = await signedIn(credential).run('plan --quota 1000/1');

    expect([code, stderr]).toEqual([0, expect.stringContaining("Google's sign-in did not answer")]);
  },
);

test('doctor names the account, and the user to add to a container that it cannot see', async () => {
  const folder = signedIn(KEY);
  nock(/^https:\/\/(oauth2|www)\.googleapis\.com/)
    .post(/token$/)
    .reply(200, TOKEN);
  api()
    .get(/lookup/)
    .reply(404, { error: { message: 'Not found or permission denied.' } });
  const run = await folder.run('doctor --format json');

  expect([run.code, run.json()]).toMatchObject([
    1,
    {
      signedIn: { credential: 'key', account: KEY.client_email },
      containers: [
        { container: ID, problems: [{ hint: expect.stringContaining(KEY.client_email) }] },
      ],
    },
  ]);
});

test('doctor asks Google whose a login is, and says what to do when there is none', async () => {
  oauth()
    .post('/token')
    .reply(200, TOKEN)
    .post('/tokeninfo')
    .reply(200, { email: 'user@example.com', scope: 'email' });
  const folder = signedIn(USER, project());
  expect(await folder.run('doctor')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/account: +user@example.com[^]*--container/),
  });
  expect(await signedIn().run('doctor')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Not signed in[^]*gtmctl login/),
  });
});
