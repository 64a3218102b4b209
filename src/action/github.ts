/** The little that the Action needs of GitHub's REST API, with the job's own token. */
import { UserError } from '../model/problem.js';
import type { Env } from '../model/secrets.js';

/** The author of whatever a job's token writes. */
export const BOT = 'github-actions[bot]';
const PAGE = 100;
const TIMEOUT = 30_000;

/** A comment or a pull request. */
interface Written {
  id: number;
  body?: string | null;
  user: { login: string } | null;
}

async function call<T>(
  env: Env,
  method: string,
  path: string,
  body?: object,
  hint?: string,
): Promise<T> {
  try {
    const response = await fetch(`${env.GITHUB_API_URL}/repos/${env.GITHUB_REPOSITORY}/${path}`, {
      method,
      headers: {
        accept: 'application/vnd.github+json',
        authorization: `Bearer ${env.GTMCTL_GITHUB_TOKEN}`,
        'content-type': 'application/json',
        'user-agent': 'gtmctl',
      },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return (await response.json()) as T;
  } catch (cause) {
    throw new UserError(
      `GitHub did not answer ${method} ${path}: ${(cause as Error).message}.`,
      hint,
    );
  }
}

const markerOf = (key: string) => `<!-- gtmctl:${key} -->`;

/** Anyone can copy the marker into a text, so the author counts too. `list` ends in `?` or `&`. */
async function findMarked<T extends Written>(
  env: Env,
  list: string,
  key: string,
): Promise<T | undefined> {
  for (let page = 1; ; page++) {
    const items = await call<T[]>(env, 'GET', `${list}per_page=${PAGE}&page=${page}`);
    const ours = items.find(
      ({ user, body }) => user?.login === BOT && body?.startsWith(markerOf(key)),
    );
    if (ours || items.length < PAGE) return ours;
  }
}

/** Posts the comment that `key` names, or updates it in place. */
export async function putComment(env: Env, pull: number, key: string, text: string): Promise<void> {
  const body = `${markerOf(key)}\n${text}`;
  const existing = await findMarked(env, `issues/${pull}/comments?`, key);
  if (existing) await call(env, 'PATCH', `issues/comments/${existing.id}`, { body });
  else await call(env, 'POST', `issues/${pull}/comments`, { body });
}

/** The open pull request that `key` names. */
export function findPullRequest(env: Env, base: string, key: string) {
  const list = `pulls?state=open&base=${encodeURIComponent(base)}&`;
  return findMarked<Written & { number: number; head: { ref: string } }>(env, list, key);
}

/** Opens it or, given its number, updates its description. Returns its number. */
export async function putPullRequest(
  env: Env,
  { number, ...request }: { number?: number; title: string; head: string; base: string },
  key: string,
  text: string,
): Promise<number> {
  const body = `${markerOf(key)}\n${text}`;
  const hint =
    'The job needs `pull-requests: write`, and the repository the setting "Allow GitHub Actions to create and approve pull requests".';
  const written =
    number === undefined
      ? call<{ number: number }>(env, 'POST', 'pulls', { ...request, body }, hint)
      : call<{ number: number }>(env, 'PATCH', `pulls/${number}`, { body });
  return (await written).number;
}

export async function closePullRequest(env: Env, number: number): Promise<void> {
  await call(env, 'PATCH', `pulls/${number}`, { state: 'closed' });
}

/** `ref` is as in GITHUB_REF: `refs/heads/main`. */
export async function tipOf(env: Env, ref: string): Promise<string> {
  const path = ref.split('/').slice(1).map(encodeURIComponent).join('/');
  return (await call<{ object: { sha: string } }>(env, 'GET', `git/ref/${path}`)).object.sha;
}
