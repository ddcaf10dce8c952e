/**
 * One rank's engine. Its arrays have an entry for every vertex, so that the kernels need no second numbering,
 * but only the pages of its own vertices are ever touched, and only those take memory.
 */
import { BLOCK_SHIFT } from '@eic/core';
import type { Counters, CsrGraph, Tree } from '@eic/core';
import { allocateSparse, fill } from '@eic/native';
import { runsOf } from '@eic/parallel';
import { runCoordinator } from '../engine/coordinator.js';
import type { EngineOptions } from '../engine/coordinator.js';
import { runWorker } from '../engine/phase-dispatcher.js';
import { SearchState, allocateBitmaps } from '../engine/state.js';
import type { WorkerKernels } from '../engine/worker-kernels.js';
import type { MpiCommunicator } from './communicator.js';
import { MpiExecutor } from './executor.js';
import { createMpiWorkerKernels } from './worker-kernels.js';

export class MpiEngine {
  /** Of the linked vertices. */
  readonly tree: Tree;
  /** The rank that owns each block. */
  readonly owners: Uint8Array;
  /** This rank's vertices, as pairs of begin and end. */
  readonly runs: readonly (readonly [number, number])[];
  private readonly kernels: WorkerKernels;

  constructor(
    csr: CsrGraph,
    private readonly rank: MpiCommunicator,
  ) {
    const { nonIsolatedCount } = csr;
    this.tree = {
      distances: allocateSparse(Float64Array, nonIsolatedCount),
      parents: allocateSparse(Int32Array, nonIsolatedCount),
    };
    const state = new SearchState(csr, this.tree, allocateBitmaps(nonIsolatedCount, 'apart'), rank, 'apart');
    this.kernels = createMpiWorkerKernels(state, rank);
    this.owners = state.owners;
    this.runs = runsOf(state.ownBlocks, nonIsolatedCount);
  }

  /** Every rank runs it at once. The leader returns the team's counters. */
  search(source: number, options: EngineOptions): Counters | undefined {
    const { kernels, rank } = this;
    const { state } = kernels;
    const { queued, reached, settled, held } = state.bitmaps;
    for (const [begin, end] of this.runs) fill(state.distances.subarray(begin, end), Infinity);
    for (const bitmap of [queued, reached, settled, held]) fill(bitmap, 0);
    state.startAfresh();
    const linked = source < state.csr.nonIsolatedCount;
    if (linked && this.owners[source >>> BLOCK_SHIFT] === rank.rank) state.seedSource(source, 0);
    if (rank.rank === 0)
      return runCoordinator(
        kernels,
        linked ? 0 : Infinity,
        options,
        (dispatcher) => new MpiExecutor(kernels, dispatcher),
      );
    runWorker(kernels);
    return undefined;
  }
}
