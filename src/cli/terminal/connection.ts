/** What a long run says on stderr while it works and waits. */
import type { Progress } from '../../deploy/fleet.js';
import type { Wait } from '../../gtm/session.js';
import { printable } from '../../model/text.js';
import type { Context } from './context.js';

/** A log gets a line this often; a terminal counts every second in place. */
const LOG_SECONDS = 15;

const duration = (seconds: number) =>
  seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;

export async function countdown(context: Context): Promise<(wait: Wait) => void> {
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

export function reportProgress(context: Context): (progress: Progress) => void {
  return ({ phase, container, position, total, secondsLeft }) => {
    if (total === 1 && phase !== 'Writing') return;
    const estimate =
      secondsLeft > 0 ? ` (about ${duration(secondsLeft)} left under the quota)` : '';
    context.note(
      `${total > 1 ? `[${position}/${total}] ` : ''}${phase} ${printable(container)}${estimate}`,
    );
  };
}
