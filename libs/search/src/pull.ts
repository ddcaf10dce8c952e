/**
 * Each unsettled vertex looks along its light arcs for a settled neighbour. Late in a search that is far
 * less work than pushing, where nearly every arc ends at a vertex that is settled already.
 */
import { loadBatch } from './batch.js';
import { CLEAR, collect } from './bitmap.js';
import { BATCH } from './state.js';
import type { SearchState } from './state.js';
import type { Step } from './step.js';

export function pullLongEdges(state: SearchState, step: Step): void {
  collect(state.marks.settled, CLEAR, state.member, state.network.linkedCount, state.work);
  for (let start = 0; start < state.work.size; start += BATCH) {
    loadBatch(state, start);
    pullBatch(state, step);
  }
}

function pullBatch(state: SearchState, { pullFrom, upper, earlyExit }: Step): void {
  const { distances, parents } = state;
  const { vertices, begins, ends, distances: tentative, size } = state.batch;
  const { shards, shardShift } = state.network;
  const { settled, queued } = state.marks;
  let traversals = 0;
  let newlyQueued = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    const { targets, weights } = shards[vertex >>> shardShift];
    const end = ends[index];
    let best = tentative[index] < upper ? tentative[index] : upper;
    let parent = -1;
    let arc = begins[index];
    // Neighbours nearer than pullFrom have pushed, so no arc from here on can give less than this sum.
    for (; arc < end && pullFrom + weights[arc] < (earlyExit ? best : upper); arc++) {
      const neighbour = targets[arc];
      if (((settled[neighbour >>> 5] >>> neighbour) & 1) === 0) continue;
      const length = distances[neighbour] + weights[arc];
      if (length < best) {
        best = length;
        parent = neighbour;
      }
    }
    traversals += arc - begins[index];
    if (parent < 0) continue;
    distances[vertex] = best;
    parents[vertex] = parent;
    newlyQueued += (~queued[vertex >>> 5] >>> vertex) & 1;
    queued[vertex >>> 5] |= 1 << vertex;
  }
  state.tally.traversals += traversals;
  state.tally.queued += newlyQueued;
}
