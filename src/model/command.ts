/** Commands that gtmctl suggests. They are data, and become text only here. */
import { shellWord } from './text.js';

/** The server that a run was told to use. With neither, it is Google or GTMCTL_ENDPOINT. */
export interface Server {
  local?: boolean;
  endpoint?: string;
}

export interface SuggestedCommand {
  name: string;
  /** By the flag's name, without dashes. One that is undefined or false is left out. */
  flags?: Record<string, string | boolean | readonly string[] | undefined>;
}

/** A line to paste. It names the run's server, or it would reach Google. */
export function commandLine(
  { name, flags }: SuggestedCommand,
  { local, endpoint }: Server = {},
): string {
  const words = Object.entries({ ...flags, local, endpoint }).flatMap(([flag, value]) => {
    if (typeof value === 'boolean') return value ? [`--${flag}`] : [];
    return [value ?? []].flat().map((one) => `--${flag} ${shellWord(one)}`);
  });
  return ['gtmctl', name, ...words].join(' ');
}

export const versionsCommand = (container: string): SuggestedCommand => ({
  name: 'versions',
  flags: { container },
});

/** With `from`, it is harmless to run twice, or after someone else has published. */
export const rollbackCommand = (
  container: string,
  to: string,
  from?: string,
): SuggestedCommand => ({
  name: 'rollback',
  flags: { container, 'to-version': to, 'from-version': from },
});
