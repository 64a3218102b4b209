import { expect } from 'vitest';
import { project } from '../../support/cli.js';
import { named, parameter, site } from '../../support/definitions.js';
import { gtmProject, ID } from '../../support/gtm.js';

export const ROLLBACK = `rollback --container ${ID}`;
export const html = (value) => ({ parameter: [{ type: 'template', key: 'html', value }] });
export const theirTag = (name, value = 'theirs') => ({ name, type: 'html', ...html(value) });

/** Deploys each definition in turn, as versions 2, 3 and so on. `settings` are in all of them. */
export async function team(settings, definitions, { env, ...options } = {}) {
  const gtm = await gtmProject({}, options);
  const more = {
    define: (definition) => gtm.write(site({ ...settings, ...definition })),
    liveId: async () => (await gtm.live()).containerVersionId,
    htmlOf: async (name) => parameter(named(await gtm.live(), 'tag', name), 'html').value,
    republish: async (number) => gtm.call('POST', `${(await gtm.version(number)).path}:publish`),
    /** A colleague edits a workspace of their own, and makes a version of it. */
    async byHand(edit, { publish = true } = {}) {
      const workspace = await gtm.workspace('Theirs');
      await edit(workspace);
      return workspace.version({ publish });
    },
    /** Another repository that deploys to the container. */
    otherTeam: (definition) => project(site({ owner: 'other', ...definition }), gtm.env),
    /** The command must stop before any write. Returns what it says. */
    async refusal(line = 'apply --publish') {
      const result = await gtm.run(line, { env });
      expect([result.code, result.writes], result.output).toEqual([1, []]);
      return result.stderr;
    },
  };
  Object.assign(gtm, more);
  for (const definition of definitions) {
    more.define(definition);
    await gtm.deploy([], { env });
  }
  return gtm;
}
