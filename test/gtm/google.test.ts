/** What the emulator cannot show: Google's host names and the token exchange. Nothing leaves nock. */
import { join } from 'node:path';
import nock from 'nock';
import { expect, test } from 'vitest';
import { site } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';
import { emptyContainer, KEY, SCOPE, signedIn, useNock } from './google.js';

useNock();

test.each([
  ['plan', ['readonly']],
  ['apply', ['edit.containers']],
  ['apply --publish', ['edit.containers', 'edit.containerversions', 'publish']],
  ['rollback --to-version 7', ['edit.containers', 'edit.containerversions', 'publish']],
  ['rollback --to-version 7 --keep-latest', ['readonly', 'publish']],
])(
  '`%s` exchanges a service account key for a token with the least scopes',
  async (command, scopes) => {
    let claims;
    nock(/^https:\/\/(oauth2|www)\.googleapis\.com/)
      .post(
        /token$/,
        ({ assertion }) =>
          (claims = JSON.parse(Buffer.from(assertion.split('.')[1], 'base64url').toString())),
      )
      .reply(200, { access_token: 'from-key', expires_in: 3600 });
    const api = emptyContainer('from-key');
    const { code, stderr } = await signedIn(KEY).run(command);
    expect([code, api.isDone()], stderr).toEqual([0, true]);
    expect(claims).toMatchObject({
      iss: KEY.client_email,
      scope: scopes.map((scope) => SCOPE + scope).join(' '),
    });
  },
);

test('workload identity goes through the token service and impersonation', async () => {
  const impersonate = `/v1/projects/-/serviceAccounts/${KEY.client_email}:generateAccessToken`;
  nock('https://sts.googleapis.com')
    .post('/v1/token', ({ subject_token: subject }) => subject === 'from-ci')
    .reply(200, { access_token: 'federated', expires_in: 3600 });
  nock('https://iamcredentials.googleapis.com')
    .post(impersonate, { scope: [`${SCOPE}readonly`], lifetime: '3600s' })
    .reply(200, {
      accessToken: 'impersonated',
      expireTime: new Date(Date.now() + 3_600_000).toISOString(),
    });
  const api = emptyContainer('impersonated');
  const folder = signedIn(({ cwd, write }) => {
    write({ 'oidc.txt': 'from-ci' });
    return {
      type: 'external_account',
      audience:
        '//iam.googleapis.com/projects/1/locations/global/workloadIdentityPools/ci/providers/github',
      subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
      token_url: 'https://sts.googleapis.com/v1/token',
      service_account_impersonation_url: `https://iamcredentials.googleapis.com${impersonate}`,
      credential_source: { file: join(cwd, 'oidc.txt') },
    };
  });
  const { code, stderr } = await folder.run('plan');
  expect([code, api.isDone()], stderr).toEqual([0, true]);
});

test('a ready token is sent as it is', async () => {
  const api = emptyContainer('ready');
  expect([
    (await signedIn().run('plan', { env: { GTMCTL_ACCESS_TOKEN: 'ready\n' } })).code,
    api.isDone(),
  ]).toEqual([0, true]);
});

test('with no credential it says what to do, and does not fall back to the emulator', async () => {
  const { code, stdout, stderr } = await signedIn().run('plan');
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/No Google credentials[^]*GOOGLE_APPLICATION_CREDENTIALS[^]*--local/);
});

test('a broken key file is not quoted', async () => {
  const { code, stderr } = await signedIn('{ "private_key": secret-part }').run('plan');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Could not sign in')]);
  expect(stderr).not.toContain('secret-');
});

test('a disabled API says how to enable it', async () => {
  nock('https://tagmanager.googleapis.com')
    .get(/lookup/)
    .reply(403, {
      error: {
        message: 'Tag Manager API has not been used in project 1',
        details: [{ reason: 'SERVICE_DISABLED' }],
      },
    });
  expect(
    (await signedIn().run('plan', { env: { GTMCTL_ACCESS_TOKEN: 'ready' } })).stderr,
  ).toContain('gcloud services enable tagmanager.googleapis.com');
});

test('another endpoint gets no credential but the ready token', async () => {
  const gtm = signedIn(KEY, await gtmProject(site({})));
  const sent = async (env) =>
    new Set((await gtm.run('plan', { env })).exchanges.map(({ headers }) => headers.authorization));
  expect(await sent({})).toEqual(new Set([undefined]));
  expect(await sent({ GTMCTL_ACCESS_TOKEN: 'ready' })).toEqual(new Set(['Bearer ready']));
});
