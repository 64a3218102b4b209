/** Finds an installed Chrome, Edge or Chromium. None is ever downloaded. */
import { statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { UserError } from '../model/problem.js';
import type { Env } from '../model/secrets.js';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'microsoft-edge-stable',
  'chromium',
  'chromium-browser',
];
const MAC = ['Google Chrome', 'Microsoft Edge', 'Chromium'];
const WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'Chromium/Application/chrome.exe',
];

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true;
const within = (folders: (string | undefined)[], names: string[]) =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
const onPath = (names: string[], env: Env) => within(env.PATH?.split(delimiter) ?? [], names);

export function installedBrowser(env: Env): string | undefined {
  return [
    ...onPath(COMMANDS, env),
    ...MAC.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], WINDOWS),
  ].find(isFile);
}

export function findBrowser(option: string | undefined, cwd: string, env: Env): string {
  const named = option ?? (env.GTMCTL_BROWSER || undefined);
  const found =
    named === undefined
      ? installedBrowser(env)
      : [resolve(cwd, named), ...onPath([named], env)].find(isFile);
  if (found) return found;
  throw new UserError(
    named === undefined
      ? 'Found no Chrome, Edge or Chromium.'
      : `There is no browser at "${named}".`,
    'Install one, or give the path of its program with --browser or GTMCTL_BROWSER.',
  );
}
