/**
 * One rank's engine. Its arrays have an entry for every vertex, so that the kernels need no second numbering,
 * but only the pages of its own vertices are ever touched, and only those take memory.
 */
import { BLOCK_SHIFT } from '@eic/graph';
import type { Counters, Network, Tree } from '@eic/graph';
import { allocateSparse, fill } from '@eic/native';
import { runsOf } from '@eic/parallel';
import type { Rank } from '@eic/parallel';
import { follow } from '../crew.js';
import { lead } from '../lead.js';
import type { EngineOptions } from '../lead.js';
import type { Routines } from '../routines.js';
import { SearchState, allocateMarks } from '../state.js';
import { RankKernels } from './rank-kernels.js';
import { rankRoutinesOf } from './rank-routines.js';

export class RankEngine {
  /** Of the linked vertices. */
  readonly tree: Tree;
  /** The rank that owns each block. */
  readonly owners: Uint8Array;
  /** This rank's vertices, as pairs of begin and end. */
  readonly runs: readonly (readonly [number, number])[];
  private readonly routines: Routines;

  constructor(
    network: Network,
    private readonly rank: Rank,
  ) {
    const { linkedCount } = network;
    this.tree = {
      distances: allocateSparse(Float64Array, linkedCount),
      parents: allocateSparse(Int32Array, linkedCount),
    };
    const state = new SearchState(network, this.tree, allocateMarks(linkedCount, 'apart'), rank, 'apart');
    this.routines = rankRoutinesOf(state, rank);
    this.owners = state.owners;
    this.runs = runsOf(state.ownBlocks, linkedCount);
  }

  /** Every rank runs it at once. The leader returns the team's counters. */
  search(source: number, options: EngineOptions): Counters | undefined {
    const { routines, rank } = this;
    const { state } = routines;
    const { queued, reached, settled, held } = state.marks;
    for (const [begin, end] of this.runs) fill(state.distances.subarray(begin, end), Infinity);
    for (const bitmap of [queued, reached, settled, held]) fill(bitmap, 0);
    state.startAfresh();
    const linked = source < state.network.linkedCount;
    if (linked && this.owners[source >>> BLOCK_SHIFT] === rank.rank) state.plant(source, 0);
    if (rank.rank === 0)
      return lead(routines, linked ? 0 : Infinity, options, (crew) => new RankKernels(routines, crew));
    follow(routines);
    return undefined;
  }
}
