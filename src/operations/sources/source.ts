/** What an argument of `import` or `diff` names. */
import { UserError } from '../../model/problem.js';
import { containerId } from '../../model/target.js';

export interface Deployed {
  is: 'deployed';
  id: string;
  /** `live`, `latest` or a number. */
  version: string;
}

export type Source = Deployed | { is: 'git'; ref: string } | { is: 'path'; path: string };

export function parseSource(text: string): Source {
  if (text.startsWith('git:')) return { is: 'git', ref: text.slice('git:'.length) };
  const [, name = '', written = 'live'] = /^([^@]*)(?:@([^./\\]*))?$/.exec(text) ?? [];
  const id = containerId(name);
  if (!id) return { is: 'path', path: text };
  const version = written.trim().toLowerCase();
  if (/^(live|latest|[1-9]\d*)$/.test(version)) return { is: 'deployed', id, version };
  throw new UserError(`"${text}" names no version.`, `Write ${id}@live, ${id}@latest or ${id}@47.`);
}
