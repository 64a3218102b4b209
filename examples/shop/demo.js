// Serves the example shop on loopback, and runs `gtmctl verify --simulate` on it with any other flags.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';

const TYPES = { html: 'text/html', js: 'text/javascript', css: 'text/css' };
const FILES = ['/tracking.js', '/shop.js', '/shop.css'];
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const server = createServer(({ url }, response) => {
  const file = FILES.includes(url) ? url : '/index.html';
  response.setHeader('content-type', TYPES[file.split('.')[1]]);
  response.end(readFileSync(here(`site${file}`)));
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const site = `http://127.0.0.1:${server.address().port}`;
const args = ['verify', here('containers'), '--simulate', '--site', site, ...process.argv.slice(2)];
// The demo needs nothing from outside, so the browser can find no other host.
const GTMCTL_BROWSER_ARGS = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
const cli = spawn(process.execPath, [here('../../dist/cli/bin.js'), ...args], {
  stdio: 'inherit',
  env: { ...process.env, GTMCTL_BROWSER_ARGS },
});
const [code] = await once(cli, 'exit');
process.exitCode = code ?? 1;
server.close();
