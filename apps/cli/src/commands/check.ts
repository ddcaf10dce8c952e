import { Command } from 'commander';
import { checkGraph, openGraphFile } from '@eic/api';
import { counted } from '@eic/graph';
import { Reporter, examples, runCommand, withCommonOptions, writeStats } from '@eic/shell';
import type { CommonOptions } from '@eic/shell';

export function run(args: string[]): Promise<void> {
  const command = new Command('eic check')
    .description('Verify every checksum and structural rule of an .eicg file. Exits with 1 if one fails.')
    .argument('<graph>', 'an .eicg file, plain or compressed; - for standard input');
  withCommonOptions(command)
    .addHelpText('after', examples('eic check road.eicg', 'eic check road.eicg.zst --quiet && echo sound'))
    .action(async (path: string, options: CommonOptions) => {
      const reporter = new Reporter(options);
      const start = performance.now();
      const file = await openGraphFile(path, { ...reporter.observer, eicgOnly: true });
      const { vertices, edges } = await checkGraph(file, options);
      reporter.say(
        `${file.name} is sound: ${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}`,
      );
      await writeStats(options, { vertices, edges, ms: { check: performance.now() - start } });
    });
  return runCommand(command, args);
}
