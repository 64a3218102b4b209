/** A gallery template's repository, read with git so that the user's proxies and `insteadOf` apply. */
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { COMMIT_HASH, type Gallery } from '../../model/entity.js';
import { isObject, objectsIn } from '../../model/objects.js';
import { problemsIn, UserError } from '../../model/problem.js';
import { parseTemplate } from '../../model/template.js';
import { git, gitOutput } from '../git/git.js';
import type { Run } from '../run.js';

export type Source = Pick<Gallery, 'owner' | 'repository'>;

export interface Release {
  /** A commit hash. */
  version: string;
  notes: string;
}

export const sourceName = ({ owner, repository }: Source) => `${owner}/${repository}`;

export const isSameSource = (a: Source, b: Source) =>
  sourceName(a).toLowerCase() === sourceName(b).toLowerCase();

/** A pin may be the start of the hash. */
export const isVersion = (pin: string, version: string) =>
  COMMIT_HASH.test(pin) && version.toLowerCase().startsWith(pin.toLowerCase());

/** `OWNER/REPOSITORY`, or its address on GitHub or in the gallery. */
export function parseSource(text: string): Source {
  const path = text
    .replace(/^https:\/\/tagmanager\.google\.com\/gallery\/#\/owners\/(.*)\/templates\//, '$1/')
    .replace(/^(https:\/\/)?github\.com\//, '')
    .replace(/(\.git)?\/?$/, '');
  const [, owner, repository] = /^(\w[\w-]*)\/((?!\.+$)[\w.-]+)$/.exec(path) ?? [];
  if (owner && repository) return { owner, repository };
  throw new UserError(
    `"${text}" is not the name of a repository.`,
    'Write OWNER/REPOSITORY. The gallery links to it on the page of each template.',
  );
}

/** The gallery takes files that are not quite YAML, and a hash may be all digits. */
function releasesIn(metadata: string): Release[] {
  const document = parseDocument(metadata, { schema: 'failsafe', uniqueKeys: false });
  let data: unknown;
  try {
    data = document.toJS();
  } catch {
    return [];
  }
  const text = (value: unknown) => (typeof value === 'string' ? value.trim() : '');
  return objectsIn(isObject(data) && data.versions).map(({ sha, changeNotes }) => ({
    version: text(sha),
    notes: text(changeNotes),
  }));
}

export class Repository {
  readonly name: string;
  /** Newest first. */
  readonly releases: Release[];
  readonly newest: string;
  private readonly folder: string;

  /** Clones it into the empty folder `scratch`. */
  constructor(
    source: Source,
    scratch: string,
    private readonly run: Pick<Run, 'env'>,
  ) {
    this.name = sourceName(parseSource(sourceName(source)));
    this.folder = join(scratch, 'clone');
    const url = `https://github.com/${this.name}`;
    try {
      const clone = ['clone', '--bare', '--quiet', '--filter=blob:limit=1m', '--', url, 'clone'];
      git(clone, scratch, this.env);
    } catch (cause) {
      throw new UserError(
        `Could not read ${url}. ${problemsIn(cause)[0]?.message}`,
        'Check the name, and that git can reach GitHub from here.',
      );
    }
    this.releases = releasesIn(this.fileAt('HEAD', 'metadata.yaml') ?? '');
    this.newest = this.releases[0]?.version ?? '';
    if (!COMMIT_HASH.test(this.newest))
      throw new UserError(
        `${this.name} has no metadata.yaml whose \`versions\` start with a commit hash.`,
        "Check that it is the template's own repository. One that is not in the gallery goes in `templates` with a `file`.",
      );
  }

  /** The template's text. Undefined when the repository has no such version. */
  templateAt(version: string): string | undefined {
    return COMMIT_HASH.test(version) ? this.fileAt(version, 'template.tpl') : undefined;
  }

  newestTemplate(): string {
    const text = this.templateAt(this.newest);
    if (text && parseTemplate(text).info.type !== undefined) return text;
    throw new UserError(
      `${this.name} has no readable template.tpl at its newest version, ${this.newest}.`,
      'Report it to the vendor.',
    );
  }

  /** GitHub asks for a password when a repository does not exist. */
  private get env() {
    return { ...this.run.env, GIT_TERMINAL_PROMPT: '0' };
  }

  private fileAt(commit: string, path: string): string | undefined {
    const args = [`--git-dir=${this.folder}`, 'cat-file', 'blob', `${commit}:${path}`];
    try {
      return gitOutput(args, this.folder, this.env);
    } catch (cause) {
      problemsIn(cause);
      return undefined;
    }
  }
}
