/** `eic solve --mpi`: rank 0 runs the command as usual, and the others work for it. */
import { joinRanks } from '@eic/eic/internal';
import { parseQuietly, reportFailure, runCommand } from '@eic/terminal';
import { solveCommand } from './solve.js';
import { writeTrees } from './write-trees.js';

/** MPI starts before the arguments are read, so that even a wrong one gets a single message and ends every rank. */
export async function solveAsRank(args: string[]): Promise<void> {
  const rank = await joinRanks((error) => reportFailure(error, 'solve'));
  if (rank.isCoordinator) {
    const run: typeof solveCommand.run = ([graphFile], options, reporter) =>
      rank.findTrees(graphFile, options, (trees) => writeTrees(graphFile, trees, reporter));
    // A handler could not run while this rank waits inside MPI.
    await runCommand({ ...solveCommand, run }, args, { catchSignals: false });
  } else {
    const parsed = parseQuietly(solveCommand, args);
    if (parsed) await rank.open(parsed.args[0], parsed.options.check);
  }
  await rank.finish();
}
