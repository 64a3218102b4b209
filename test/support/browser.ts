/** The browser for tests: one that is installed, or else the one that a dev dependency ships. */
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { test } from 'vitest';
import { installedBrowser } from '../../src/browser/find.js';
import { shellWord } from '../../src/model/text.js';
import { ROOT } from './cli.js';

const PACKAGE = join(ROOT, 'node_modules/@sparticuz/chromium');
/** The package has the system libraries that its Chromium needs, and a font. */
const LAUNCHER = `#!/bin/sh
here=\${0%/*}
LD_LIBRARY_PATH="$here/lib" FONTCONFIG_FILE="$here/fonts.conf" exec "$here/chromium" "$@"
`;

function packagedBrowser() {
  if (process.platform !== 'linux' || process.arch !== 'x64' || !existsSync(PACKAGE))
    return undefined;
  const { version } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  const folder = join(ROOT, `node_modules/.cache/chromium-${version}`);
  if (existsSync(folder)) return join(folder, 'launch');

  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const unpacked = (name) => brotliDecompressSync(readFileSync(join(PACKAGE, `bin/${name}.br`)));
  writeFileSync(join(draft, 'chromium'), unpacked('chromium'), { mode: 0o755 });
  for (const name of ['al2023', 'fonts', 'swiftshader'])
    execFileSync('tar', ['xf', '-'], { cwd: draft, input: unpacked(`${name}.tar`) });
  const fonts = `<dir>${folder}/fonts</dir><cachedir>${folder}/font-cache</cachedir>`;
  writeFileSync(join(draft, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  writeFileSync(join(draft, 'launch'), LAUNCHER, { mode: 0o755 });
  try {
    renameSync(draft, folder);
  } catch {
    // Another test file got there first.
    rmSync(draft, { recursive: true });
  }
  return join(folder, 'launch');
}

/** Ubuntu's `chromium-browser` may only be a script that says to install a snap. */
const ifItStarts = (path) =>
  path && (process.platform !== 'linux' || spawnSync(path, ['--version']).status === 0)
    ? path
    : undefined;

/**
 * A full Chrome loads two pages for the address bar of each new window, which takes longer than most
 * journeys. A second --disable-features would replace Playwright's, so a script adds to that one.
 */
function withoutAddressBar(path) {
  if (!path || process.platform !== 'linux') return path;
  const script = join(ROOT, 'node_modules/.cache/browser');
  const draft = `${script}-${process.pid}`;
  const text = `#!/bin/sh
for arg do
  shift
  case $arg in --disable-features=*) arg=$arg,WebUIOmniboxPopup,WebUIOmniboxAimPopup ;; esac
  set -- "$@" "$arg"
done
exec ${shellWord(path)} "$@"
`;
  mkdirSync(dirname(script), { recursive: true });
  writeFileSync(draft, text, { mode: 0o755 });
  renameSync(draft, script);
  return script;
}

export const BROWSER =
  process.env.GTMCTL_BROWSER ||
  withoutAddressBar(ifItStarts(installedBrowser(process.env))) ||
  ifItStarts(packagedBrowser());

if (!BROWSER) {
  const message = 'Found no browser. Install Chrome, Edge or Chromium, or set GTMCTL_BROWSER.';
  if (process.env.GTMCTL_REQUIRE_BROWSER) throw new Error(message);
  console.warn(`${message} The tests that need one are skipped.`);
}

export const browserTest = test.skipIf(!BROWSER);

/** Every name under .test or .localhost leads to this loopback port, and no other host can be found. */
export function browserEnv(port) {
  const mapped = port ? `MAP *.test 127.0.0.1:${port}, MAP *.localhost 127.0.0.1:${port}, ` : '';
  return {
    GTMCTL_BROWSER: BROWSER,
    GTMCTL_BROWSER_ARGS: `--host-resolver-rules=${mapped}MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
  };
}
