/** What `eic` does when it is not given a command: help, the version, or an error. */
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { examples, runCommand } from '@eic/shell';
import { COMMANDS } from './commands.js';

export async function runOverview(args: string[]): Promise<void> {
  if (args[0] === 'help' && Object.hasOwn(COMMANDS, args[1])) return COMMANDS[args[1]].run(['--help']);
  const { version, description } = createRequire(import.meta.url)('#package') as Record<string, string>;
  const program = new Command('eic')
    .description(description)
    .version(version)
    .addHelpText(
      'after',
      examples('eic convert road.gr road.eicg', 'eic solve road.eicg -s 1', 'eic help solve'),
    );
  for (const [name, { summary }] of Object.entries(COMMANDS)) program.command(name).description(summary);
  await runCommand(program, args);
}
