import type { Entry } from '../command.js';
import { apply } from './apply.js';
import { completion } from './completion.js';
import { diff } from './diff.js';
import { docs } from './docs.js';
import { doctor } from './doctor.js';
import { emulator } from './emulator.js';
import { exportCommand } from './export.js';
import { gallery } from './gallery.js';
import { generate } from './generate.js';
import { implied } from './implied.js';
import { importCommand } from './import.js';
import { init } from './init.js';
import { login } from './login.js';
import { monitor } from './monitor.js';
import { pixel } from './pixel.js';
import { plan } from './plan.js';
import { publish } from './publish.js';
import { pull } from './pull.js';
import { rename } from './rename.js';
import { rollback } from './rollback.js';
import { show } from './show.js';
import { test } from './test.js';
import { types } from './types.js';
import { validate } from './validate.js';
import { verify } from './verify.js';
import { versions } from './versions.js';

/** The commands by job, in the order of `--help`. */
export const JOBS: Record<string, Entry[]> = {
  'Get started': [importCommand, init, login, doctor],
  'Edit the definitions': [pull, types, show, rename, gallery],
  'Check a change': [validate, test, plan, diff, verify],
  'Deploy and roll back': [apply, publish, rollback, versions, monitor],
  'Write files for others': [docs, generate, pixel, exportCommand],
  Tools: [emulator, completion(() => COMMANDS)],
};

export const COMMANDS: Entry[] = [...Object.values(JOBS).flat(), implied];
