/** Options that several commands share. */
import type { Command } from 'commander';
import { writeText } from '@eic/io';
import { MOST_THREADS } from '@eic/parallel';
import { integerIn } from './arguments.js';

export interface CommonOptions {
  threads?: number;
  quiet?: boolean;
  stats?: string;
}

export function withCommonOptions(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--threads <n>', 'workers to use (default: the cores available)', integerIn(1, MOST_THREADS))
    .option('--stats <file>', "write the run's figures as JSON")
    .option('-q, --quiet', 'print only errors on standard error');
}

export async function writeStats({ stats }: CommonOptions, figures: object): Promise<void> {
  if (stats !== undefined) await writeText(stats, `${JSON.stringify(figures, undefined, 2)}\n`);
}

export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  ${command}`).join('\n')}`;
}
