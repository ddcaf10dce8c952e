/** `eic centrality --mpi`: rank 0 runs the command as usual, and the others take their shares of its sources. */
import { joinRanks } from '@eic/eic/internal';
import { reportFailure, runCommand } from '@eic/terminal';
import { centralityCommandOver } from './command.js';

/** MPI starts before the arguments are read, so that even a wrong one gets a single message and ends every rank. */
export async function measureAsRank(args: readonly string[]): Promise<void> {
  const rank = await joinRanks((error) => reportFailure(error, 'centrality'));
  // A handler could not run while this rank waits inside MPI.
  if (rank.isCoordinator)
    await runCommand(centralityCommandOver(rank.withService), args, { catchSignals: false });
  await rank.finish();
}
