/**
 * A completion script, made from the table of commands. yargs has its own, but that gives nothing
 * once a command is implied, and starts Node at every Tab.
 */
import { nameOf, type Entry } from './command.js';

const offer = (pattern: string, words: readonly unknown[]) =>
  `    ${pattern}) words='${words.join(' ')}' ;;`;

/** Each pattern is for `the commands so far|the word before|this word`. */
function cases(entries: readonly Entry[], path: string): string[] {
  const names = entries.map(nameOf).filter((name) => name !== '$0');
  const own = entries.flatMap((entry) => {
    const at = nameOf(entry) === '$0' ? path : `${path}/${nameOf(entry)}`;
    if ('commands' in entry) return cases(entry.commands, at);
    const options = Object.entries(entry.options).filter(([, { hidden }]) => !hidden);
    const flags = options.map(
      ([name, option]) => `--${option.default === true ? 'no-' : ''}${name}`,
    );
    return [
      ...options.flatMap(([name, { choices }]) =>
        choices ? offer(`'${at}|--${name}|'*`, choices) : [],
      ),
      offer(`'${at}|'*'|-'*`, [
        ...flags,
        '--yes',
        '--verbose',
        '--help',
        ...(at === '' ? ['--version'] : []),
      ]),
    ];
  });
  return [...own, offer(`'${path}|'[!-]*`, names)];
}

function paths(entries: readonly Entry[], path: string): string[] {
  return entries.flatMap((entry) => {
    const at = `${path}/${nameOf(entry)}`;
    if (nameOf(entry) === '$0') return [];
    return 'commands' in entry ? [at, ...paths(entry.commands, at)] : at;
  });
}

/** Where it offers nothing, the shell offers files. */
export function completionScript(commands: readonly Entry[]): string {
  return `_gtmctl() {
  local at='' words='' i=1
  while [ "$i" -lt "$COMP_CWORD" ]; do
    case "$at/\${COMP_WORDS[i]}" in
    ${paths(commands, '').join('|')}) at="$at/\${COMP_WORDS[i]}" ;;
    esac
    i=$((i + 1))
  done
  case "$at|\${COMP_WORDS[COMP_CWORD-1]}|\${COMP_WORDS[COMP_CWORD]}" in
${cases(commands, '').join('\n')}
  esac
  COMPREPLY=($(compgen -W "$words" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
if [ -n "\${ZSH_VERSION-}" ]; then autoload -U +X bashcompinit && bashcompinit; fi
complete -o default -F _gtmctl gtmctl`;
}
