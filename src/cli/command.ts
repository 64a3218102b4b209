import type { InferredOptionTypes, Options, PositionalOptions } from 'yargs';
import type { Context } from './terminal/context.js';

type OptionTable = Record<string, Options>;
type PositionalTable = Record<string, PositionalOptions>;

type OptionName<Flag> = Flag extends 'container'
  ? 'containers'
  : Flag extends `${infer First}-${infer Rest}`
    ? `${First}${Capitalize<OptionName<Rest> & string>}`
    : Flag;

/** The values of flags, under the names that operations give them. */
export type Args<O extends OptionTable> = {
  [Flag in keyof O as OptionName<Flag>]: InferredOptionTypes<O>[Flag];
} & { yes?: boolean };

/** `--allow-mass-delete` is `allowMassDelete`, and `--container` is `containers`. */
export const optionName = (flag: string) =>
  flag === 'container' ? 'containers' : flag.replace(/-(.)/g, (_, c: string) => c.toUpperCase());

interface Spec<O extends OptionTable, P extends PositionalTable> {
  /** With its positionals, as yargs writes them: `diff <a> <b>`. */
  command: string;
  describe: string;
  options: O;
  positionals?: P;
  /** A command line, and what it does. */
  examples: [string, string][];
  /**
   * Returns the exit code; nothing means 0. A UserError is printed and means 1. Every command's
   * file is loaded for `--help`, so this imports its operation with `await import()`.
   */
  run(args: Args<O> & InferredOptionTypes<P>, context: Context): Promise<number | void>;
}

export type Command<O extends OptionTable = OptionTable> = Omit<Spec<O, PositionalTable>, 'run'> & {
  run(args: Record<string, unknown>, context: Context): Promise<number | void>;
};

/** A command that only holds others, such as `monitor`. */
export interface Group {
  command: string;
  describe: string;
  commands: Command[];
}

export type Entry = Command | Group;

export const nameOf = ({ command }: Entry) => command.split(' ')[0] ?? '';

export function command<
  const O extends OptionTable,
  const P extends PositionalTable = Record<never, never>,
>(spec: Spec<O, P>): Command<O> {
  return spec;
}
