/** The kinds of flag, and the flags that several commands share. */

export const flag = (describe: string) => ({ type: 'boolean', describe }) as const;

export const text = (describe: string, defaultDescription?: string) =>
  ({ type: 'string', requiresArg: true, describe, defaultDescription }) as const;

export const required = (describe: string) => ({ ...text(describe), demandOption: true }) as const;

export const list = (describe: string, defaultDescription?: string) =>
  ({ ...text(`${describe} (repeatable)`, defaultDescription), array: true }) as const;

export const definition = {
  config: list('A definition file or a folder of them', 'containers/'),
  container: list('An id or name: picks from the targets, or supplies the missing id'),
};

export const connection = {
  local: flag('Use the built-in emulator, with its state in .gtmctl/'),
  endpoint: text('Another server than Google (or GTMCTL_ENDPOINT)'),
  quota: text('Requests/seconds (or GTMCTL_QUOTA)', '25/100'),
};

export type Format = 'text' | 'json' | 'markdown';

export function format<const Extra extends string = never>(...extra: Extra[]) {
  const choices: (Format | Extra)[] = ['text', 'json', 'markdown', ...extra];
  return {
    format: { choices, default: 'text', requiresArg: true, describe: 'How to print the result' },
  } as const;
}

export const textOrJson = {
  format: { ...format().format, choices: ['text', 'json'] },
} as const;

export const onDrift = {
  'on-drift': {
    ...text('What to do about edits made in GTM', "the definition's onDrift, or overwrite"),
    choices: ['refuse', 'overwrite'],
  },
} as const;

export const discardDrafts = {
  'discard-drafts': flag("Delete or overwrite other people's drafts in the workspace"),
};

export const exitCode = { 'exit-code': flag('Exit 2 when there is a difference') };

/** Every command takes these, so that a script need not know which ones ask or fold. */
export const everywhere = {
  yes: { ...flag('Ask no questions'), alias: 'y' },
  verbose: flag('Fold no code and no repeated warnings'),
};
