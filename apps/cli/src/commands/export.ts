import { Command, Option } from 'commander';
import { exportGraph, openGraphFile } from '@eic/api';
import { counted } from '@eic/graph';
import { EDGE_FORMATS, edgeFormatOf } from '@eic/results';
import type { EdgeFormat } from '@eic/results';
import {
  Reporter,
  examples,
  inputOptions,
  phaseTimes,
  runCommand,
  withCommonOptions,
  withInputOptions,
  writeStats,
} from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

interface Options extends CommonOptions, InputOptions {
  format?: EdgeFormat;
}

export function run(args: string[]): Promise<void> {
  const command = new Command('eic export')
    .description('Write a graph in a format that other tools read.')
    .argument('<graph>', 'an .eicg file, or anything that convert reads; - for standard input')
    .argument(
      '<output>',
      'named .gr (DIMACS), .csv, .mtx or .wsg (GAP); any other name, or -, gets an edge list',
    )
    .addOption(
      new Option('--format <name>', "the output's format (default: by its name)").choices(EDGE_FORMATS),
    );
  withCommonOptions(withInputOptions(command))
    .addHelpText(
      'after',
      examples('eic export road.eicg road.mtx', 'eic export road.eicg - --format csv | head'),
    )
    .action(async (path: string, output: string, options: Options) => {
      const reporter = new Reporter(options);
      const { format = edgeFormatOf(output), threads } = options;
      const file = await openGraphFile(path, { ...inputOptions(options), ...reporter.observer });
      const report = await exportGraph(file, output, { format, threads, ...reporter.observer });
      reporter.say(
        `${format}: ${counted(report.vertices, 'vertex', 'vertices')}, ${counted(report.edges, 'edge')}`,
      );
      reporter.say(`on ${counted(report.threads, 'thread')}: ${phaseTimes(report.ms)}`);
      await writeStats(options, report);
    });
  return runCommand(command, args);
}
