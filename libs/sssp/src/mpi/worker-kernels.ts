/** A rank's routines: those of a thread, but for what depends on seeing the others' vertices. */
import { SET } from '../engine/bitmap.js';
import type { SearchState } from '../engine/state.js';
import { createWorkerKernels } from '../engine/worker-kernels.js';
import type { WorkerKernels } from '../engine/worker-kernels.js';
import type { MpiCommunicator } from './communicator.js';
import { createRequester } from './pull.js';

export function createMpiWorkerKernels(state: SearchState, rank: MpiCommunicator): WorkerKernels {
  const { work, arrivals, bitmaps } = state;
  const kernels = createWorkerKernels(state, (batch, channel) =>
    createRequester(state, rank, batch, channel),
  );
  return {
    ...kernels,
    wakeDue(upper) {
      kernels.wakeDue(upper);
      arrivals.takeOver(work);
    },
    pushLongEdges(step, share) {
      // A pull needs to know who is settled. A push only saves letters by it, which on a road does not repay it.
      if (!step.eager) rank.unite(bitmaps.settled);
      kernels.pushLongEdges(step, share);
    },
    listOwnFrontier({ eager }) {
      // A road takes many small rounds, too many to scan the bitmap for each.
      if (eager) work.takeOver(arrivals);
      else state.collect(bitmaps.queued, SET, state.ownBlocks);
      arrivals.size = 0;
    },
  };
}
