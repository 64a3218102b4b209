import { command, type Entry } from '../command.js';
import { completionScript } from '../completion.js';

export const completion = (allCommands: () => readonly Entry[]) =>
  command({
    command: 'completion',
    describe: 'Print a completion script for bash or zsh',
    options: {},
    examples: [['eval "$(gtmctl completion)"', 'In ~/.bashrc, or in ~/.zshrc after compinit']],
    run: (_args, context) => Promise.resolve(context.raw(completionScript(allCommands()))),
  });
