/** The solver's entry point. `eic solve` loads it into its own process; it also runs by itself. */
import { runCommand } from '@eic/shell';
import { solveCommand } from './command.js';
import { runAsRank } from './ranks.js';
import { solve } from './solve.js';

const args = process.argv.slice(2);
void (args.includes('--mpi') ? runAsRank(args) : runCommand(solveCommand(solve), args));
