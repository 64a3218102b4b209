/** The terminal's side of an operation that reaches GTM: progress, waits, Ctrl-C and the question. */
import type { Progress } from '../../deploy/fleet.js';
import type { Wait } from '../../gtm/session.js';
import { printable } from '../../model/text.js';
import type { ConnectionOptions } from '../../operations/connect.js';
import type { DeployCallbacks } from '../../operations/deploy/deployments.js';
import type { Context } from './context.js';

/** A log gets a line this often; a terminal counts every second in place. */
const LOG_SECONDS = 15;
const LOCAL = 'Using the local emulator, with its state in .gtmctl/. Nothing reaches Google.';

async function countdown(context: Context): Promise<(wait: Wait) => void> {
  const { stderr } = context.io;
  const line = stderr.isTTY
    ? (await import('log-update')).createLogUpdate(stderr, { showCursor: true })
    : undefined;
  let isWaiting = false;
  return ({ reason, secondsLeft }) => {
    const text = `${reason}: waiting ${secondsLeft} s.`;
    if (secondsLeft === 0) line?.clear();
    else if (line) line(text);
    else if (!isWaiting || secondsLeft % LOG_SECONDS === 0) context.note(text);
    isWaiting = secondsLeft > 0;
  };
}

function progressLine({ phase, container, position, total, secondsLeft }: Progress): string {
  const time = secondsLeft < 120 ? `${secondsLeft} s` : `${Math.round(secondsLeft / 60)} min`;
  const estimate = secondsLeft > 0 ? ` (about ${time} left under the quota)` : '';
  return `${total > 1 ? `[${position}/${total}] ` : ''}${phase} ${printable(container)}${estimate}`;
}

/** The flags as an operation's options. */
export async function online<T extends { local?: boolean; format?: string; yes?: boolean }>(
  args: T,
  context: Context,
): Promise<T & ConnectionOptions & Omit<DeployCallbacks, 'onPlans'>> {
  const confirm = async (question: string) =>
    /^y(es)?$/i.test((await context.ask(`${question} [y/N]`)) ?? '');
  const stop = new AbortController();
  return {
    ...context.offline(args),
    signal: stop.signal,
    onWait: await countdown(context),
    onConnect() {
      // Until now Ctrl-C ended the process at once.
      if (context.signal.aborted) stop.abort();
      context.signal.addEventListener('abort', () => stop.abort());
      if (args.local && args.format === 'text') context.out(`${context.style.colour.dim(LOCAL)}\n`);
      else if (args.local) context.note(LOCAL);
    },
    onProgress(progress: Progress) {
      if (progress.total > 1 || progress.phase === 'Writing') context.note(progressLine(progress));
    },
    confirm: context.isInteractive && !args.yes ? confirm : undefined,
  };
}
