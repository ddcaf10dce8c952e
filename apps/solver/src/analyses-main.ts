/** The entry point of `eic access` and `eic centrality`, whose code the solver's own commands do without. */
import { runCommand } from '@eic/terminal';
import { accessCommand } from './access/command.js';
import { centralityCommandOver } from './centrality/command.js';

const [name, ...args] = process.argv.slice(2);

if (name === 'access') void runCommand(accessCommand, args);
else if (args.includes('--mpi')) void import('./mpi.js').then(({ measureAsRank }) => measureAsRank(args));
else void runCommand(centralityCommandOver(), args);
