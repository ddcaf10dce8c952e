/** The solver's entry point. `eic` loads it into its own process. It also runs by itself, as `solve` by default. */
import { runCommand } from '@eic/terminal';
import { isochroneCommand } from './isochrone/command.js';
import { matrixCommand } from './matrix.js';
import { pathCommand } from './path.js';
import { solveCommand } from './solve/solve.js';

const [name, ...rest] = process.argv.slice(2);
const solveArgs = name === 'solve' ? rest : process.argv.slice(2);

if (name === 'path') void runCommand(pathCommand, rest);
else if (name === 'matrix') void runCommand(matrixCommand, rest);
else if (name === 'isochrone') void runCommand(isochroneCommand, rest);
else if (solveArgs.includes('--mpi'))
  void import('./mpi.js').then(({ solveAsRank }) => solveAsRank(solveArgs));
else void runCommand(solveCommand, solveArgs);
