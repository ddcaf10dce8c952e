/** Scripts that complete commands, flags and their values. */
import type { CommandFacts, Flag } from './commands.js';

const spellings = ({ short, long }: Flag): string[] => (short ? [`-${short}`, `--${long}`] : [`--${long}`]);
const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

function bash(commands: readonly CommandFacts[]): string {
  const names = commands.map(({ name }) => name).join(' ');
  const choices = commands.flatMap(({ name, flags }) =>
    flags.flatMap((flag) =>
      typeof flag.takes === 'string'
        ? []
        : `    ${spellings(flag)
            .map((word) => `${name}:${word}`)
            .join('|')}) words='${flag.takes.join(' ')}' ;;`,
    ),
  );
  const options = commands.map(
    ({ name, flags }) => `    ${name}:*:-*) words='${flags.flatMap(spellings).join(' ')} --help' ;;`,
  );
  return `_eic() {
  local word=\${COMP_WORDS[COMP_CWORD]} place=\${COMP_WORDS[1]}:\${COMP_WORDS[COMP_CWORD - 1]} words=
  case $place in
${choices.join('\n')}
    help:help) words='${names}' ;;
  esac
  case $place:$word in
${options.join('\n')}
  esac
  [ "$COMP_CWORD" = 1 ] && words='${names} completion man help'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _eic eic
`;
}

function zsh(commands: readonly CommandFacts[]): string {
  const argument = ({ takes }: Flag): string =>
    typeof takes === 'string'
      ? { nothing: '', file: ':file:_files', text: ':value: ' }[takes]
      : `:value:(${takes.join(' ')})`;
  const cases = commands.map(({ name, flags }) => {
    const specs = flags.flatMap((flag) =>
      spellings(flag).map((word) =>
        quoted(`*${word}[${flag.help.replace(/[[\]:\\]/g, '\\$&')}]${argument(flag)}`),
      ),
    );
    return `    ${name}) _arguments ${[...specs, "'*:file:_files'"].join(' \\\n      ')} ;;`;
  });
  return `#compdef eic
_eic() {
  local -a commands=(${commands.map(({ name, summary }) => quoted(`${name}:${summary}`)).join(' ')})
  if (( CURRENT == 2 )); then _describe command commands; return; fi
  shift words
  (( CURRENT-- ))
  case $words[1] in
${cases.join('\n')}
  esac
}
if [[ $funcstack[1] == _eic ]]; then _eic "$@"; else compdef _eic eic; fi
`;
}

function fish(commands: readonly CommandFacts[]): string {
  const argument = ({ takes }: Flag): string =>
    typeof takes === 'string'
      ? { nothing: '', file: ' -r', text: ' -x' }[takes]
      : ` -x -a '${takes.join(' ')}'`;
  const lines = commands.flatMap(({ name, summary, flags }) => [
    `complete -c eic -n __fish_use_subcommand -f -a ${name} -d ${quoted(summary)}`,
    ...flags.map(
      (flag) =>
        `complete -c eic -n '__fish_seen_subcommand_from ${name}'${flag.short ? ` -s ${flag.short}` : ''} -l ${flag.long}${argument(flag)} -d ${quoted(flag.help)}`,
    ),
  ]);
  return `${lines.join('\n')}\n`;
}

export const COMPLETIONS = { bash, zsh, fish };
