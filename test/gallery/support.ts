/** Local repositories that stand in for GitHub, through git's `insteadOf`. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { gitIn } from '../action/runner.js';
import { project } from '../support/cli.js';

const sendPixel = (...urls) => ({
  instance: {
    key: { publicId: 'send_pixel', versionId: '1' },
    param: [
      { key: 'allowedUrls', value: { type: 1, string: 'specific' } },
      { key: 'urls', value: { type: 2, listItem: urls.map((string) => ({ type: 1, string })) } },
    ],
  },
});

function pixel({ fields, event, urls }) {
  const sections = {
    INFO: JSON.stringify({ type: 'TAG', displayName: 'Pixel', containerContexts: ['WEB'] }),
    TEMPLATE_PARAMETERS: JSON.stringify([{ type: 'GROUP', name: 'main', subParams: fields }]),
    SANDBOXED_JS_FOR_WEB_TEMPLATE: `require('sendPixel')('https://pixel.example/?e=' + ${event}, data.gtmOnSuccess);`,
    WEB_PERMISSIONS: JSON.stringify([sendPixel(...urls)]),
  };
  return Object.entries(sections)
    .map(([name, text]) => `___${name}___\n\n${text}\n\n\n`)
    .join('');
}

const select = (name, values, defaultValue) => ({
  type: 'SELECT',
  name,
  defaultValue,
  selectItems: values.map((value) => ({ value, displayValue: value })),
});

export const PIXEL_1 = pixel({
  fields: [{ type: 'TEXT', name: 'event' }, select('mode', ['full', 'lite', 'old'], 'lite')],
  event: 'data.event',
  urls: ['https://pixel.example/*'],
});

/** It renames `event`, which turns every event into a page view. */
export const PIXEL_2 = pixel({
  fields: [
    { type: 'TEXT', name: 'eventName', defaultValue: 'PageView' },
    select('mode', ['full', 'lite'], 'full'),
  ],
  event: "(data.eventName || 'PageView')",
  urls: ['https://pixel.example/*', 'https://other.example/*'],
});

export function localGitHub() {
  const { cwd } = project();
  const env = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${cwd}/.insteadOf`,
    GIT_CONFIG_VALUE_0: 'https://github.com/',
    GIT_ALLOW_PROTOCOL: 'file',
  };
  function repository(name) {
    const folder = join(cwd, name);
    mkdirSync(folder, { recursive: true });
    const git = gitIn(folder);
    git('init');
    const versions = [];
    function commit(file, text) {
      writeFileSync(join(folder, file), text);
      git('add', '.');
      git('commit', '--message', file);
      return git('rev-parse', 'HEAD');
    }
    /** Returns its version. */
    function release(text, changeNotes) {
      versions.unshift({ sha: commit('template.tpl', text), changeNotes });
      commit('metadata.yaml', stringify({ versions }));
      return versions[0].sha;
    }
    return { commit, release };
  }
  return { env, repository };
}

/** Makes example/pixel reachable from a project. */
export function offerPixel(repo) {
  const { env, repository } = localGitHub();
  const { run } = repo;
  repo.run = (args, options = {}) => run(args, { ...options, env: { ...env, ...options.env } });
  repo.repository = repository;
  repo.pixel = repository('example/pixel');
  return repo.pixel.release(PIXEL_1, 'First release.');
}
