import type { InferredOptionTypes, Options, PositionalOptions } from 'yargs';
import type { Context } from './terminal/context.js';

type OptionTable = Record<string, Options>;
type PositionalTable = Record<string, PositionalOptions>;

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
   * file is loaded for `--help`, so this imports what it needs with `await import()`.
   */
  run(
    args: InferredOptionTypes<O> & InferredOptionTypes<P> & { yes?: boolean },
    context: Context,
  ): Promise<number | void>;
}

export type Command = Omit<Spec<OptionTable, PositionalTable>, 'run'> & {
  run(args: Record<string, unknown>, context: Context): Promise<number | void>;
};

/** A command that only holds others, such as `monitor`. */
export interface Group {
  command: string;
  describe: string;
  commands: Command[];
}

export function command<
  const O extends OptionTable,
  const P extends PositionalTable = Record<never, never>,
>(spec: Spec<O, P>): Command {
  return spec;
}
