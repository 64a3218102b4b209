import { existsSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DEFAULT_CONFIG } from '../../definition/discover.js';
import { UserError } from '../../model/problem.js';
import { containerId } from '../../model/target.js';
import { printable } from '../../model/text.js';
import type { Context } from '../../cli/terminal/context.js';
import { adviceFor } from './advice.js';
import { IGNORED, starterFiles, workflowFiles, type Files, type Ids } from './files.js';

interface Args {
  container?: string;
  yes?: boolean;
}

const measurementId = (text: string) => /^G-[A-Z0-9]+$/.exec(text.toUpperCase())?.[0];

async function askFor(what: string, parse: typeof containerId, context: Context) {
  for (;;) {
    const answer = await context.ask(`${what}, or Enter for a placeholder:`);
    if (answer === undefined) throw new UserError('Stopped: nothing was written.');
    if (answer === '' || parse(answer)) return parse(answer);
    context.note(`"${printable(answer)}" is not one.`);
  }
}

async function idsOf({ container, yes }: Args, context: Context): Promise<Ids> {
  if (yes || !context.isInteractive) return { container };
  return {
    container: container ?? (await askFor('Container id (GTM-XXXXXXX)', containerId, context)),
    measurement: await askFor('GA4 measurement id (G-XXXXXXXXXX)', measurementId, context),
  };
}

/** A starter beside real definitions would be deployed with them. */
function hasDefinitions(cwd: string): boolean {
  const folder = join(cwd, DEFAULT_CONFIG);
  return existsSync(folder) && readdirSync(folder).some((name) => /\.(ya?ml|jsonc?)$/i.test(name));
}

function writeNew(files: Files, context: Context): void {
  for (const [path, content] of files) {
    const file = join(context.cwd, path);
    mkdirSync(dirname(file), { recursive: true });
    const isThere = lstatSync(file, { throwIfNoEntry: false }) !== undefined;
    if (!isThere) writeFileSync(file, content, { flag: 'wx' });
    context.out(isThere ? `Kept  ${path}` : `${context.style.colour.green('Wrote')} ${path}`);
  }
}

export async function runInit(args: Args, context: Context): Promise<void> {
  const { cwd } = context;
  const container = args.container && containerId(args.container);
  if (args.container !== undefined && !container)
    throw new UserError(`"${args.container}" is not a container id.`, 'Write it as GTM-XXXXXXX.');

  const isStarted = hasDefinitions(cwd);
  const starter = isStarted ? [] : starterFiles(await idsOf({ ...args, container }, context), cwd);
  if (isStarted)
    context.out(`Kept  ${DEFAULT_CONFIG}/, which has definitions: no starter is added`);
  writeNew([...starter, ...workflowFiles(), ['.gitignore', `${IGNORED.join('\n')}\n`]], context);

  // Where gtmctl is not installed, npx would fetch whatever has that name on npm.
  const gtmctl = existsSync(join(cwd, 'node_modules/gtmctl')) ? 'npx gtmctl' : 'gtmctl';
  context.out(
    [
      '',
      'Try it on the built-in emulator:',
      `  ${gtmctl} test`,
      `  ${gtmctl} apply --local --validate --publish`,
      '',
      'Then:',
      ...adviceFor(cwd).map((advice) => `  - ${printable(advice)}`),
      ...(isStarted
        ? []
        : ['', 'To start from a container that has tags already, see `gtmctl import --help`.']),
    ].join('\n'),
  );
}
