import { BATCH } from './state.js';
import type { SearchState } from './state.js';

/** Loads the next vertices of the work list. No load here waits for a branch, so their misses overlap. */
export function loadBatch(state: SearchState, start: number): void {
  const { batch, distances, parents } = state;
  const { offsets, shards, shardShift } = state.network;
  const list = state.work.vertices;
  const { vertices, begins, ends, warmth, distances: ownDistances, parents: ownParents } = batch;
  const size = Math.min(BATCH, state.work.size - start);
  for (let index = 0; index < size; index++) {
    const vertex = list[start + index];
    const slot = vertex + (vertex >>> shardShift);
    vertices[index] = vertex;
    begins[index] = offsets[slot];
    ends[index] = offsets[slot + 1];
    ownDistances[index] = distances[vertex];
    ownParents[index] = parents[vertex];
  }
  for (let index = 0; index < size; index++) {
    const { targets, weights } = shards[vertices[index] >>> shardShift];
    warmth[index] = weights[begins[index]] + targets[begins[index]];
  }
  batch.size = size;
}
