/** Someone who works in the GTM UI, at random. What GTM refuses is simply not done. */
import { ID } from '../../support/gtm.js';

const html = (value) => [{ type: 'template', key: 'html', value }];

export function randomColleague(gtm, random, path) {
  const call = (verb, url, body) => gtm.call(verb, url, body).catch(() => undefined);
  const list = async (url, key) => (await call('GET', url))?.[key] ?? [];
  const headers = () => list(`${path}/version_headers`, 'containerVersionHeader');
  const workspaces = () => list(`${path}/workspaces`, 'workspace');
  const read = new Map();
  let count = 0;
  const marker = () => `draft-${++count}-`;

  /** They also use gtmctl's workspace when they find one. */
  async function workspace() {
    const all = await workspaces();
    const chosen = random.pick(all);
    return chosen.name === 'gtmctl' && random.chance(0.5) ? all[0] : chosen;
  }

  async function change(open, kind, fieldsFor) {
    const entity = random.pick(await list(`${open.path}/${kind}s`, kind));
    if (entity) await call('PUT', entity.path, { ...entity, ...fieldsFor(entity) });
  }

  const edits = [
    (open) => change(open, 'tag', () => ({ parameter: html(marker()) })),
    (open) => change(open, 'tag', () => ({ name: `Renamed ${marker()}` })),
    (open) => change(open, 'variable', () => ({ name: `Renamed ${marker()}` })),
    (open) =>
      change(open, 'variable', () => ({
        parameter: [{ type: 'template', key: 'value', value: `hush-ui${++count}x` }],
      })),
    (open) =>
      call('POST', `${open.path}/tags`, {
        name: `New ${marker()}`,
        type: 'html',
        parameter: html('x'),
      }),
    async (open) => {
      const tag = random.pick(await list(`${open.path}/tags`, 'tag'));
      if (tag) await call('DELETE', tag.path);
    },
  ];

  async function version(publish) {
    const open = await workspace();
    await random.pick(edits)(open);
    const built = await call('POST', `${open.path}:create_version`, { name: 'By hand' });
    if (built?.containerVersion && publish)
      await call('POST', `${built.containerVersion.path}:publish`);
  }

  const anyVersion = async () => random.pick((await headers()).slice(-4));
  const actions = {
    drafts: async () => random.pick(edits)(await workspace()),
    versions: () => version(false),
    publishes: () => version(true),
    'publishes again': () => version(true),
    republishes: async () => call('POST', `${(await anyVersion()).path}:publish`),
    'wipes notes': async () => {
      const { path: at, name } = await anyVersion();
      await call('PUT', at, { name, description: '' });
      read.delete(at);
    },
    'deletes a version': async () => call('DELETE', (await anyVersion()).path),
  };

  const markersIn = (data) => JSON.stringify(data).match(/draft-\d+-/g) ?? [];
  return {
    /** Returns what they did. */
    async act() {
      const name = random.pick(Object.keys(actions));
      await actions[name]();
      return name;
    },
    liveId: async () => (await gtm.live(ID))?.containerVersionId,
    async versions() {
      const paths = (await headers()).map((one) => one.path);
      for (const one of paths) if (!read.has(one)) read.set(one, await call('GET', one));
      return paths.map((one) => read.get(one));
    },
    /** A version changes only when its notes do. */
    forgetVersions: () => read.clear(),
    /** The markers of their changes in open workspaces. */
    async drafts() {
      const statuses = await Promise.all(
        (await workspaces()).map((one) => call('GET', `${one.path}/status`)),
      );
      const changes = statuses.flatMap((status) => status?.workspaceChange ?? []);
      return markersIn(changes.filter(({ changeStatus }) => changeStatus !== 'deleted'));
    },
    markersIn,
  };
}
