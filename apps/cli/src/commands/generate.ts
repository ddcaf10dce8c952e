import { Argument, Command } from 'commander';
import { generate } from '@eic/api';
import type { GenerateOptions } from '@eic/api';
import { GRAPH_KINDS, MOST_SCALE } from '@eic/generate';
import type { GraphKind, Recipe } from '@eic/generate';
import { badUsage, counted } from '@eic/graph';
import { edgeFormatOf, extensionOf } from '@eic/results';
import { Reporter, examples, integerIn, runCommand, withCommonOptions, writeStats } from '@eic/shell';
import type { CommonOptions } from '@eic/shell';
import { sayBuilt } from '../built.js';

function formatOf(output: string): GenerateOptions['format'] {
  const format = extensionOf(output) === '.eicg' ? 'eicg' : edgeFormatOf(output);
  if (format !== 'gap') return format;
  throw badUsage(
    'generate does not write .wsg files',
    'Generate an .eicg file, and pass it to "eic export".',
  );
}

export function run(args: string[]): Promise<void> {
  const command = new Command('eic generate')
    .description('Make a seeded random graph. Its vertices are 1 to 2^scale.')
    .addArgument(
      new Argument('<kind>', "Graph500's skewed graph, uniform pairs, or a grid with gaps").choices(
        GRAPH_KINDS,
      ),
    )
    .argument('<output>', 'named .eicg, .gr (DIMACS), .csv or .mtx; any other name, or -, gets an edge list')
    .option('--scale <s>', '2^s vertices', integerIn(1, MOST_SCALE), 16)
    .option('--edge-factor <f>', 'edges drawn for each vertex; not for road', integerIn(1, 1024), 16)
    .option('--seed <n>', 'the same seed gives the same graph', integerIn(0), 1)
    .option(
      '--weights <kind>',
      'uniform, int255, discretize:P or converge:P (default: uniform; road has its own)',
    );
  withCommonOptions(command)
    .addHelpText(
      'after',
      examples('eic generate kron kron.eicg --scale 20', 'eic generate road road.gr --scale 16'),
    )
    .action(async (kind: GraphKind, output: string, options: Omit<Recipe, 'kind'> & CommonOptions) => {
      const reporter = new Reporter(options);
      const { scale, edgeFactor, seed, weights, threads } = options;
      const format = formatOf(output);
      const recipe = { kind, scale, edgeFactor, seed, weights };
      const report = await generate(recipe, output, { format, threads, ...reporter.observer });
      if ('edges' in report) sayBuilt(reporter, kind, report);
      else reporter.say(`${kind}: ${report.vertices} vertices, ${counted(report.rows, 'row')} of ${format}`);
      await writeStats(options, report);
    });
  return runCommand(command, args);
}
