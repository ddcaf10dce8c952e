/** What `eic` does when it is not given a command: help, the version, completion, the manual page, or an error. */
import { createRequire } from 'node:module';
import { Argument, Command } from 'commander';
import { writeText } from '@eic/io';
import { examplesText, runProgram } from '@eic/terminal';
import { COMMANDS, commandNamed } from './commands.js';
import { commandFacts } from './shell/commands.js';
import { COMPLETIONS } from './shell/completion.js';
import { manPage } from './shell/man-page.js';

export async function runOverview(args: string[]): Promise<void> {
  const asked = args[0] === 'help' ? commandNamed(args[1]) : undefined;
  if (asked) return asked.run(['--help']);
  const { version, description } = createRequire(import.meta.url)('#package') as Record<string, string>;
  const program = new Command('eic')
    .description(description)
    .version(version)
    .exitOverride()
    .addHelpText(
      'after',
      examplesText(['eic convert road.gr road.eicg', 'eic solve road.eicg -s 1', 'eic help solve']),
    );
  for (const [name, { summary }] of Object.entries(COMMANDS)) program.command(name).description(summary);
  program
    .command('completion')
    .description('print the script that completes commands in a shell')
    .addArgument(new Argument('<shell>').choices(Object.keys(COMPLETIONS)))
    .action((shell: keyof typeof COMPLETIONS) => writeText('-', COMPLETIONS[shell](commandFacts())));
  program
    .command('man')
    .description('print the manual page; read it with: eic man | man -l -')
    .action(() => writeText('-', manPage(commandFacts(), { version, description })));
  await runProgram(program, args);
}
