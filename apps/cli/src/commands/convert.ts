import { Command } from 'commander';
import { convert } from '@eic/api';
import type { ConvertOptions } from '@eic/api';
import {
  Reporter,
  examples,
  runCommand,
  size,
  withCommonOptions,
  withInputOptions,
  writeStats,
} from '@eic/shell';
import type { CommonOptions } from '@eic/shell';
import { sayBuilt } from '../built.js';

export function run(args: string[]): Promise<void> {
  const command = new Command('eic convert')
    .description('Read a graph and write it as .eicg, ready to be searched.')
    .argument('<input>', 'a graph, plain or compressed with gzip or zstd; - for standard input')
    .argument('<output>', 'the .eicg file, compressed if named .zst or .gz; - for standard output');
  withCommonOptions(withInputOptions(command, '--format'))
    .addHelpText(
      'after',
      examples('eic convert road.gr road.eicg', 'cat road.gr | eic convert - - | eic solve -'),
    )
    .action(async (input: string, output: string, options: ConvertOptions & CommonOptions) => {
      const reporter = new Reporter(options);
      const report = await convert(input, output, { ...options, ...reporter.observer });
      if (report.format === 'eicg')
        reporter.say(`eicg: ${size(report.bytes)} copied, with only the compression changed`);
      else sayBuilt(reporter, report.format, report);
      await writeStats(options, report);
    });
  return runCommand(command, args);
}
