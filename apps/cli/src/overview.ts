/** What `eic` does when it is not given a command: help, the version, or an error. */
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { examplesText, runProgram } from '@eic/terminal';
import { COMMANDS, commandNamed } from './commands.js';

export async function runOverview(args: string[]): Promise<void> {
  const asked = args[0] === 'help' ? commandNamed(args[1]) : undefined;
  if (asked) return asked.run(['--help']);
  const { version, description } = createRequire(import.meta.url)('#package') as Record<string, string>;
  const program = new Command('eic')
    .description(description)
    .version(version)
    .addHelpText(
      'after',
      examplesText(['eic convert road.gr road.eicg', 'eic solve road.eicg -s 1', 'eic help solve']),
    );
  for (const [name, { summary }] of Object.entries(COMMANDS)) program.command(name).description(summary);
  await runProgram(program, args);
}
