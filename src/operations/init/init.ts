import { existsSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DEFAULT_CONFIG, isDefinitionFileName } from '../../definition/discover.js';
import { UserError } from '../../model/problem.js';
import { containerId } from '../../model/target.js';
import type { Initialised } from '../../report/init.js';
import { perform, type RunOptions } from '../run.js';
import { adviceFor } from './advice.js';
import { IGNORED, starterFiles, workflowFiles, type Files, type Ids } from './files.js';

export interface InitOptions extends RunOptions {
  container?: string;
  /** Asks for an id, which `parse` accepts. Without an answer, a placeholder is written. */
  askFor?: (what: string, parse: typeof containerId) => Promise<string | undefined>;
}

const measurementId = (text: string) => /^G-[A-Z0-9]+$/.exec(text.toUpperCase())?.[0];

async function idsOf(container: string | undefined, { askFor }: InitOptions): Promise<Ids> {
  return {
    container: container ?? (await askFor?.('Container id (GTM-XXXXXXX)', containerId)),
    measurement: await askFor?.('GA4 measurement id (G-XXXXXXXXXX)', measurementId),
  };
}

function writeNew(files: Files, cwd: string): Initialised['files'] {
  return files.map(([path, content]) => {
    const file = join(cwd, path);
    mkdirSync(dirname(file), { recursive: true });
    const isNew = lstatSync(file, { throwIfNoEntry: false }) === undefined;
    if (isNew) writeFileSync(file, content, { flag: 'wx' });
    return { path, isNew };
  });
}

/** Writes a starter definition and the workflows. It overwrites nothing. */
export function init(options: InitOptions): Promise<Initialised> {
  return perform(options, async ({ cwd }) => {
    const container = options.container && containerId(options.container);
    if (options.container !== undefined && !container)
      throw new UserError(
        `"${options.container}" is not a container id.`,
        'Write it as GTM-XXXXXXX.',
      );

    const folder = join(cwd, DEFAULT_CONFIG);
    const hadDefinitions = existsSync(folder) && readdirSync(folder).some(isDefinitionFileName);
    const starter = hadDefinitions ? [] : starterFiles(await idsOf(container, options), cwd);
    const all: Files = [...starter, ...workflowFiles(), ['.gitignore', `${IGNORED.join('\n')}\n`]];
    // Where gtmctl is not installed, npx would fetch whatever has that name on npm.
    const program = existsSync(join(cwd, 'node_modules/gtmctl')) ? 'npx gtmctl' : 'gtmctl';
    return { hadDefinitions, program, files: writeNew(all, cwd), advice: adviceFor(cwd) };
  });
}
