import { Command } from 'commander';
import { describeGraph, openGraphFile } from '@eic/api';
import type { GraphInfo } from '@eic/api';
import { quote } from '@eic/graph';
import { writeText } from '@eic/io';
import {
  Reporter,
  examples,
  runCommand,
  size,
  withCommonOptions,
  withInputOptions,
  inputOptions,
  writeStats,
} from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

export function run(args: string[]): Promise<void> {
  const command = new Command('eic info')
    .description("Show a graph's sizes, degree and weight statistics, and sections.")
    .argument('<graph>', 'an .eicg file, or anything that convert reads; - for standard input')
    .option('--json', 'print JSON');
  withCommonOptions(withInputOptions(command))
    .addHelpText('after', examples('eic info road.eicg', 'eic info road.eicg --json | jq .edges'))
    .action(async (path: string, options: CommonOptions & InputOptions & { json?: boolean }) => {
      const file = await openGraphFile(path, { ...inputOptions(options), ...new Reporter(options).observer });
      const info = await describeGraph(file);
      await writeText('-', `${options.json ? JSON.stringify(info, undefined, 2) : asTable(info)}\n`);
      await writeStats(options, info);
    });
  return runCommand(command, args);
}

function asTable({ ids, degrees, weights, ...info }: GraphInfo): string {
  const quartiles = [weights.lowerQuartile, weights.median, weights.upperQuartile].join(', ');
  const rows = [
    ['file', `format ${info.formatVersion}, ${size(info.bytes)}`],
    ['vertices', `${info.vertices} (${degrees.isolated} isolated, ${degrees.leaves} leaves)`],
    ['edges', `${info.edges}${info.directed ? ', directed' : ''}`],
    ['ids', `${ids.kind}, from ${quote(ids.first)} to ${quote(ids.last)}`],
    ['degrees', `mean ${degrees.mean.toFixed(2)}, high ${degrees.high}, max ${degrees.max}`],
    ['weights', `${weights.type}, min ${weights.min}, quartiles ${quartiles}, max ${weights.max}`],
    ['shards', String(info.shards)],
    ...info.sections.map(({ name, bytes }, index) => [
      index === 0 ? 'sections' : '',
      name.padEnd(24) + size(bytes),
    ]),
  ];
  return rows.map(([label, value]) => label.padEnd(10) + value).join('\n');
}
