import { UserError } from '../model/problem.js';
import type { Context } from './terminal/context.js';

/** Asks on a terminal, and never without one. Throws unless the answer is yes. */
export async function confirm(
  question: string,
  { yes }: { yes?: boolean },
  context: Context,
): Promise<void> {
  if (yes || !context.isInteractive) return;
  if (/^y(es)?$/i.test((await context.ask(`${question} [y/N]`)) ?? '')) return;
  throw new UserError('Stopped: nothing was changed.');
}
