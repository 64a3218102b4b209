import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const TOKEN = 'token-of-the-job';
export const BOT = { login: 'github-actions[bot]' };

/** A stand-in for pull requests, the comments of number 7 and the branch main, in the repository o/r. */
export async function startGitHub() {
  const github = { url: '', pulls: [], comments: [], writes: [], isReadOnly: false, tip: '' };

  function answer(method, { pathname, searchParams }, data) {
    const route = `${method} ${pathname.replace('/repos/o/r/', '')}`;
    if (route === 'GET git/ref/heads/main') return [200, { object: { sha: github.tip } }];
    if (route === 'GET issues/7/comments') {
      const size = Math.min(100, Number(searchParams.get('per_page') ?? 30));
      const page = Number(searchParams.get('page') ?? 1);
      return [200, github.comments.slice((page - 1) * size, page * size)];
    }
    if (route === 'GET pulls') {
      const [state, base] = ['state', 'base'].map((key) => searchParams.get(key));
      return [200, github.pulls.filter((one) => one.state === state && one.base === base)];
    }
    if (github.isReadOnly) return [403, { message: 'Resource not accessible by integration' }];
    if (data?.body?.length > 65_536) return [422, { message: 'Body is too long' }];
    github.writes.push(method);
    if (route === 'POST pulls') {
      const number = github.pulls.length + 7;
      github.pulls.push({ ...data, number, state: 'open', user: BOT, head: { ref: data.head } });
      return [201, github.pulls.at(-1)];
    }
    const pull = github.pulls.find(({ number }) => route === `PATCH pulls/${number}`);
    if (pull) return [200, Object.assign(pull, data)];
    if (route === 'POST issues/7/comments') {
      github.comments.push({ id: github.comments.length + 1, user: BOT, body: data.body });
      return [201, github.comments.at(-1)];
    }
    const comment = github.comments.find(({ id }) => route === `PATCH issues/comments/${id}`);
    return comment ? [200, Object.assign(comment, data)] : [404, { message: 'Not Found' }];
  }

  const server = createServer(async (request, response) => {
    const data = request.method === 'GET' ? undefined : await json(request);
    const [status, body] =
      request.headers.authorization === `Bearer ${TOKEN}`
        ? answer(request.method, new URL(request.url, github.url), data)
        : [401, { message: 'Bad credentials' }];
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  github.url = `http://127.0.0.1:${server.address().port}`;
  return github;
}
