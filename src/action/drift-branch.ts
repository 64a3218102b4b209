/** The branch of the drift pull request. The job's checkout is put back as it was. */
import type { Env } from '../model/secrets.js';
import { git, tryGit } from '../operations/git/git.js';
import { BOT } from './github.js';
import type { Job } from './job.js';

const EMAIL = `41898282+${BOT}@users.noreply.github.com`;
export const SUBJECT = 'Pull the edits that were made in GTM';
/** A commit on top of a person's. It has another subject, so that the branch is never replaced again. */
export const LATER_SUBJECT = 'Pull more edits that were made in GTM';

export class DriftBranch {
  /** As it was on the remote when it was read. Absent when there is no such branch. */
  readonly tip?: string;

  constructor(
    readonly name: string,
    private readonly job: Job,
  ) {
    if (this.remote('ls-remote', 'origin', this.ref) === '') return;
    const isShallow = tryGit(['rev-parse', '--is-shallow-repository'], job.cwd) === 'true';
    this.remote('fetch', '--no-tags', ...(isShallow ? ['--depth=1'] : []), 'origin', this.ref);
    this.tip = git(['rev-parse', 'FETCH_HEAD'], job.cwd);
  }

  /** Unless its last commit is the job's first one, as the job made it. A rebase changes the committer. */
  get hasOthersWork(): boolean {
    if (!this.tip) return false;
    return (
      git(['log', '-1', '--format=%ae %ce %s', this.tip], this.job.cwd) !==
      `${EMAIL} ${EMAIL} ${SUBJECT}`
    );
  }

  /** Runs `work` with that commit checked out. */
  async on<T>(commit: string, work: () => Promise<T>): Promise<T> {
    const { cwd } = this.job;
    const original =
      tryGit(['symbolic-ref', '--quiet', '--short', 'HEAD'], cwd) ??
      git(['rev-parse', 'HEAD'], cwd);
    git(['checkout', '--quiet', '--detach', commit], cwd);
    try {
      return await work();
    } finally {
      git(['checkout', '--quiet', original, '--'], cwd);
    }
  }

  /** Only these files: the sign-in step leaves credentials in the working directory. */
  commit(files: readonly string[], subject: string): void {
    const env = {
      GIT_LITERAL_PATHSPECS: '1',
      GIT_AUTHOR_NAME: BOT,
      GIT_AUTHOR_EMAIL: EMAIL,
      GIT_COMMITTER_NAME: BOT,
      GIT_COMMITTER_EMAIL: EMAIL,
    };
    git(['add', '--force', '--', ...files], this.job.cwd, env);
    git(
      ['commit', '--no-verify', '--no-gpg-sign', `--message=${subject}`, '--', ...files],
      this.job.cwd,
      env,
    );
  }

  /** Pushes HEAD, unless the branch has its content already. It fails if somebody has pushed meanwhile. */
  push(): void {
    const treeOf = (commit: string) => git(['rev-parse', `${commit}^{tree}`], this.job.cwd);
    if (!this.tip || treeOf(this.tip) !== treeOf('HEAD')) this.update('HEAD');
  }

  delete(): void {
    if (this.tip) this.update('');
  }

  private get ref(): string {
    return `refs/heads/${this.name}`;
  }

  private update(source: string): void {
    const lease = `--force-with-lease=${this.ref}:${this.tip ?? ''}`;
    this.remote('push', '--no-verify', lease, 'origin', `${source}:${this.ref}`);
  }

  private remote(...args: string[]): string {
    return git(args, this.job.cwd, credentials(this.job.env));
  }
}

/** In the environment, so that the token is in no file and on no command line. */
function credentials({ GITHUB_SERVER_URL, GTMCTL_GITHUB_TOKEN }: Env): Env {
  const key = `http.${GITHUB_SERVER_URL}/.extraheader`;
  const token = Buffer.from(`x-access-token:${GTMCTL_GITHUB_TOKEN}`).toString('base64');
  return {
    GIT_TERMINAL_PROMPT: '0',
    GIT_CONFIG_COUNT: '2',
    // The empty value drops a header that the checkout step has left.
    GIT_CONFIG_KEY_0: key,
    GIT_CONFIG_VALUE_0: '',
    GIT_CONFIG_KEY_1: key,
    GIT_CONFIG_VALUE_1: `Authorization: Basic ${token}`,
  };
}
