import { Command, Option } from 'commander';
import { ALGORITHMS } from '@eic/api';
import { RESULT_FORMATS } from '@eic/results';
import {
  GRAPH_ARGUMENT,
  examples,
  limitOption,
  stableParentsOption,
  withQueryOptions,
  withVertexOptions,
} from '@eic/shell';
import type { SolveOptions } from './options.js';

export function solveCommand(solve: (graphFile: string, options: SolveOptions) => Promise<void>): Command {
  const command = new Command('eic solve')
    .description('Find the shortest paths from each source, as rows in vertex order.')
    .argument(...GRAPH_ARGUMENT);
  withVertexOptions(command, { sources: 'the first vertex', targets: 'a row for every vertex' });
  return withQueryOptions(command, {
    algorithms: ALGORITHMS,
    formats: RESULT_FORMATS,
    search: [
      new Option('--nearest', 'one search from all sources: each vertex gets its nearest'),
      limitOption(),
      stableParentsOption(),
      new Option('--verify', 'check each result against the graph'),
      new Option('--mpi', 'run as one rank under mpiexec'),
    ],
    output: [new Option('--reached', 'leave out unreachable rows')],
  })
    .addHelpText(
      'after',
      examples(
        'eic solve road.eicg -s 1 > distances.tsv',
        'eic solve road.eicg -s 1 -s 2 -o distances.npy',
        'eic solve road.eicg -s 1 --limit 5000 --reached',
        'eic solve road.eicg --sources depots.txt --nearest --targets shops.txt',
        'eic solve road.gr --sources road.ss --format dimacs',
        'mpiexec -n 8 eic solve big.eicg --mpi -s 1 -o distances.tsv',
        'eic solve road.gr --random-sources 8 --format none --verify',
      ),
    )
    .action(solve);
}
