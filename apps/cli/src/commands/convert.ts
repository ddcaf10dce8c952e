import { Command, Option } from 'commander';
import { convert } from '@eic/api';
import type { ConvertOptions } from '@eic/api';
import { FORMAT_NAMES } from '@eic/ingest';
import { Reporter, examples, runCommand, withCommonOptions, writeStats } from '@eic/shell';
import type { CommonOptions } from '@eic/shell';
import { sayBuilt } from '../built.js';

export function run(args: string[]): Promise<void> {
  const command = new Command('eic convert')
    .description('Read a graph and write it as .eicg, ready to be searched.')
    .argument('<input>', 'a graph; - for standard input')
    .argument('<output>', 'the .eicg file; - for standard output')
    .addOption(
      new Option('--format <name>', "the input's format (default: found from the content)").choices(
        FORMAT_NAMES,
      ),
    );
  withCommonOptions(command)
    .addHelpText(
      'after',
      examples('eic convert road.gr road.eicg', 'cat road.gr | eic convert - - | eic solve -'),
    )
    .action(async (input: string, output: string, options: ConvertOptions & CommonOptions) => {
      const reporter = new Reporter(options);
      const report = await convert(input, output, { ...options, ...reporter.observer });
      sayBuilt(reporter, report.format, report);
      await writeStats(options, report);
    });
  return runCommand(command, args);
}
