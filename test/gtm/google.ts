/** Stand-ins for Google's hosts, and a home folder of the test's own. */
import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import nock from 'nock';
import { afterAll, afterEach, beforeAll, vi } from 'vitest';
import { project } from '../support/cli.js';
import { site } from '../support/definitions.js';
import { ID } from '../support/gtm.js';

export const SCOPE = 'https://www.googleapis.com/auth/tagmanager.';
const { privateKey } = generateKeyPairSync('rsa', {
  modulusLength: 2048,
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});
export const KEY = {
  type: 'service_account',
  client_email: 'deploy@example.iam.gserviceaccount.com',
  private_key: privateKey,
};

export function useNock() {
  beforeAll(() => {
    nock.disableNetConnect();
    nock.enableNetConnect('127.0.0.1');
  });
  afterEach(() => {
    nock.cleanAll();
    vi.unstubAllEnvs();
  });
  afterAll(() => nock.restore());
}

export function signedIn(credential, folder = project(site({}))) {
  for (const name of ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'])
    vi.stubEnv(name, '');
  vi.stubEnv('HOME', folder.cwd);
  vi.stubEnv('XDG_CONFIG_HOME', '');
  vi.stubEnv('APPDATA', '');
  vi.stubEnv('USERPROFILE', folder.cwd);
  vi.stubEnv('CLOUDSDK_CONFIG', folder.cwd);
  vi.stubEnv(
    'GOOGLE_APPLICATION_CREDENTIALS',
    credential ? join(folder.cwd, 'credential.json') : '',
  );
  if (credential)
    folder.write({
      'credential.json': typeof credential === 'function' ? credential(folder) : credential,
    });
  return folder;
}

export function emptyContainer(token) {
  return nock('https://tagmanager.googleapis.com', {
    reqheaders: { authorization: `Bearer ${token}` },
  })
    .get(`/tagmanager/v2/accounts/containers:lookup?tagId=${ID}`)
    .reply(200, { accountId: '1', containerId: '2', publicId: ID, usageContext: ['web'] })
    .get('/tagmanager/v2/accounts/1/containers/2/versions:live')
    .reply(200, { containerVersionId: '7' })
    .get('/tagmanager/v2/accounts/1/containers/2/version_headers:latest')
    .optionally()
    .reply(200, { containerVersionId: '7' })
    .get('/tagmanager/v2/accounts/1/containers/2/version_headers')
    .optionally()
    .reply(200, { containerVersionHeader: [{ containerVersionId: '7' }] });
}
