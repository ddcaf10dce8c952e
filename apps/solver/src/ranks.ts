/** `eic solve --mpi`: rank 0 runs the command as usual, and the others work for it. */
import { joinCluster } from '@eic/api';
import type { Cluster } from '@eic/api';
import { badUsage } from '@eic/graph';
import { SearchReporter, VertexChoice, reportFailure, runCommand } from '@eic/shell';
import { solveCommand } from './command.js';
import { checkOptions } from './options.js';
import type { SolveOptions } from './options.js';
import { solveOn } from './solve.js';

/** MPI starts before the arguments are read, so that even a wrong one gets a single message and ends every rank. */
export async function runAsRank(args: string[]): Promise<void> {
  const cluster = await joinCluster(reportFailure);
  if (cluster.leads) {
    // A handler could not run while this rank waits inside MPI.
    await runCommand(
      solveCommand((path, options) => lead(cluster, path, options)),
      args,
      { catchSignals: false },
    );
  } else {
    await solveCommand((path, { check }) => cluster.open(path, check))
      .exitOverride()
      .configureOutput({ writeOut: () => undefined, writeErr: () => undefined })
      .parseAsync(args, { from: 'user' })
      .catch(() => undefined);
  }
  await cluster.finish();
}

async function lead(cluster: Cluster, graphFile: string, given: SolveOptions): Promise<void> {
  refuseWhatRanksLack(given);
  const choice = await VertexChoice.read(graphFile, given);
  const options = checkOptions(given, choice.sourceCount);
  const start = performance.now();
  await cluster.open(graphFile, options.check);
  const session = await cluster.session(graphFile);
  const opened = { preprocess: 0, load: performance.now() - start };
  await solveOn({ graphFile, session, options }, choice, new SearchReporter(given), opened);
}

function refuseWhatRanksLack(options: SolveOptions): void {
  const { algorithm, nearest, target, targets, stableParents, threads = 1, format } = options;
  const lacking = Object.entries({
    [`--algorithm ${algorithm}`]: algorithm !== 'eic' && algorithm !== 'eic-paper',
    '--nearest': nearest,
    '--target': target,
    '--targets': targets,
    '--stable-parents': stableParents,
    '--format dimacs': format === 'dimacs',
    '--threads': threads > 1,
  }).find(([, given]) => given)?.[0];
  if (lacking === undefined) return;
  throw badUsage(
    `${lacking} does not work with --mpi`,
    lacking === '--threads'
      ? 'A rank is one thread: start a rank for each core.'
      : 'Leave it out, or run without --mpi.',
  );
}
