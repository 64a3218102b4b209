import { printable } from '../model/text.js';
import type { Style } from './format/style.js';

/** What `init` did. */
export interface Initialised {
  /** A starter beside real definitions would be deployed with them, so none is written then. */
  hadDefinitions: boolean;
  /** One that was there already is kept. */
  files: { path: string; isNew: boolean }[];
  /** How gtmctl is called in this folder. */
  program: string;
  /** What is left for the user to do. */
  advice: string[];
}

export function initText(result: Initialised, { colour }: Style): string {
  const { hadDefinitions, files, program, advice } = result;
  return [
    ...(hadDefinitions ? ['Kept  containers/, which has definitions: no starter is added'] : []),
    ...files.map(({ path, isNew }) => `${isNew ? colour.green('Wrote') : 'Kept '} ${path}`),
    '',
    'Try it on the built-in emulator:',
    `  ${program} test`,
    `  ${program} apply --local --validate --publish`,
    '',
    'Then:',
    ...advice.map((one) => `  - ${printable(one)}`),
    ...(hadDefinitions
      ? []
      : ['', 'To start from a container that has tags already, see `gtmctl import --help`.']),
  ].join('\n');
}
