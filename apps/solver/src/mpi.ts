/** The commands under `--mpi`, which share a bundle. */
export { measureAsRank } from './centrality/mpi.js';
export { solveAsRank } from './solve/mpi.js';
