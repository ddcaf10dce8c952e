import { findCentrality } from '@eic/eic/internal';
import type { SessionOpener } from '@eic/eic/internal';
import { GRAPH_ARGUMENT, defineCommand } from '@eic/terminal';
import type { CommandSpec } from '@eic/terminal';
import { writeCentrality } from './write.js';

/** `open` is how the graph is opened under MPI. */
export const centralityCommandOver = (open?: SessionOpener): CommandSpec<'centrality'> =>
  defineCommand({
    name: 'centrality',
    description: 'Measure how central each vertex is, by the shortest paths from it or through it.',
    arguments: [GRAPH_ARGUMENT],
    groupDefaults: { sources: 'every vertex' },
    examples: [
      'eic centrality friends.csv --measure harmonic,betweenness --top 10',
      'eic centrality streets.eicg --measure closeness --limit 600 -o closeness.geojson',
      'eic centrality road.eicg --measure betweenness --edges --random-sources 1000 -o load.csv',
      'mpiexec -n 8 eic centrality big.eicg --mpi --measure closeness -o closeness.parquet',
    ],
    run: ([graphFile], options, reporter) =>
      findCentrality(graphFile, options, (run) => writeCentrality(graphFile, run, reporter), open),
  });
