/** Takes drafted paths to the owners of their vertices, which keep the shortest: the paper's RELAX. */
import { createMessageRouter } from '@eic/parallel';
import type { MessageBuffer, MessageRouter, Receiver } from '@eic/parallel';
import { BATCH } from './batch.js';
import type { SearchState } from './state.js';

/** Its letters are ⟨vertex, parent, distance⟩. */
export interface RelaxChannel extends Omit<MessageRouter, 'send'> {
  /** Starts a round. A worker that is `alone` has the graph to itself, and applies every draft. */
  readonly open: (upper: number, alone: boolean) => void;
  readonly send: (messageCount: number) => void;
}

export function createRelaxChannel(state: SearchState): RelaxChannel {
  const round = { upper: 0, alone: false };
  const router = createMessageRouter(state.comm, state.owners, (letters) =>
    createReceiver(state, letters, round),
  );
  return {
    ...router,
    send: (messageCount) => router.send(messageCount, round.alone),
    open(upper, alone) {
      round.upper = upper;
      round.alone = alone;
    },
  };
}

function createReceiver(
  state: SearchState,
  { ints, floats }: MessageBuffer,
  round: { upper: number },
): Receiver {
  const { distances, parents } = state;
  const { queued } = state.bitmaps;
  const { near } = state.nearFar;
  const { arrivals } = state;
  const arrivalList = arrivals.vertices;
  const listsArrivals = state.memory === 'apart';
  // Stored only so that the loads that fill the cache are not optimized away.
  const prefetchSink = new Float64Array(BATCH);

  function apply(begin: number, end: number, upper: number): void {
    for (let slot = begin; slot < end; slot++)
      prefetchSink[slot - begin] = distances[ints[4 * slot]] + parents[ints[4 * slot]];
    let newlyQueued = 0;
    for (let slot = begin; slot < end; slot++) {
      const vertex = ints[4 * slot];
      const length = floats[2 * slot + 1];
      // Never on a tie: zero weights, and weights lost to rounding, would make cycles of parents.
      if (!(length < distances[vertex])) continue;
      distances[vertex] = length;
      parents[vertex] = ints[4 * slot + 1];
      if (length < upper) {
        if (listsArrivals) arrivalList[arrivals.size + newlyQueued] = vertex;
        newlyQueued += (~queued[vertex >>> 5] >>> vertex) & 1;
        queued[vertex >>> 5] |= 1 << vertex;
      } else {
        near.add(vertex, length);
      }
    }
    state.counters.queued += newlyQueued;
    if (listsArrivals) arrivals.size += newlyQueued;
  }

  return (begin, end) => {
    for (let start = begin; start < end; start += BATCH)
      apply(start, Math.min(end, start + BATCH), round.upper);
  };
}
