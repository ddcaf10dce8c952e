/** A rank's routines: those of a thread, but for what depends on seeing the others' vertices. */
import type { Rank } from '@eic/parallel';
import { SET } from '../bitmap.js';
import { routinesOf } from '../routines.js';
import type { Routines } from '../routines.js';
import type { SearchState } from '../state.js';
import { requesterOf } from './request.js';

export function rankRoutinesOf(state: SearchState, rank: Rank): Routines {
  const { work, arrivals, marks } = state;
  const routines = routinesOf(state, (batch, post) => requesterOf(state, rank, batch, post));
  return {
    ...routines,
    wakeDue(upper) {
      routines.wakeDue(upper);
      arrivals.takeOver(work);
    },
    pushLongEdges(step, share) {
      // A pull needs to know who is settled. A push only saves letters by it, which on a road does not repay it.
      if (!step.eager) rank.unite(marks.settled);
      routines.pushLongEdges(step, share);
    },
    listOwnFrontier({ eager }) {
      // A road takes many small rounds, too many to scan the bitmap for each.
      if (eager) work.takeOver(arrivals);
      else state.collect(marks.queued, SET, state.ownBlocks);
      arrivals.size = 0;
    },
  };
}
