import type { CommandFacts } from './commands.js';

/** As text for roff, which gives a meaning to backslashes, hyphens, and a dot or quote that starts a line. */
function roff(text: string): string {
  const escaped = text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replace(
      /[^ -~]/gu,
      (character) => `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`,
    );
  return `\\&${escaped}`;
}

export function manPage(
  commands: readonly CommandFacts[],
  { version, description }: Record<string, string>,
): string {
  const sections = commands.flatMap(({ name, summary, flags }) => [
    `.SS eic ${name}`,
    roff(`${summary[0].toUpperCase()}${summary.slice(1)}.`),
    ...flags.flatMap(({ syntax, help }) => ['.TP', `\\fB${roff(syntax)}\\fR`, roff(help)]),
  ]);
  return [
    `.TH EIC 1 "" "eic ${version}"`,
    '.SH NAME',
    `eic \\- ${description}`,
    '.SH SYNOPSIS',
    '\\fBeic\\fR \\fIcommand\\fR [\\fIarguments\\fR] [\\fIoptions\\fR]',
    '.SH DESCRIPTION',
    'Convert a graph once, and then search it as often as you like.',
    "\\fBeic help\\fR \\fIcommand\\fR shows a command's arguments, with examples.",
    '.SH COMMANDS',
    ...sections,
    '.SH EXIT STATUS',
    '0 if done; 1 for bad input or a failed read or write; 2 for wrong usage; 3 if there is no path; 4 if a result fails verifying.',
    '',
  ].join('\n');
}
