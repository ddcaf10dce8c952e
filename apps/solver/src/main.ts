/** The solver's entry point. `eic solve` loads it into its own process; it also runs by itself. */
import { runCommand } from '@eic/shell';
import { solveCommand } from './command.js';

void runCommand(solveCommand(), process.argv.slice(2));
