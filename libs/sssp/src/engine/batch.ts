/** What a few hundred vertices need, loaded in one go so that the cache misses overlap. */
import type { ArcReader, Tree } from '@eic/core';

export const BATCH = 256;

export interface Batch {
  readonly vertices: Int32Array;
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  readonly distances: Float64Array;
  /** Stored only so that the loads that fill the cache are not optimized away. */
  readonly prefetchSink: Float64Array;
  /** Loads the vertices of the list from `start` on, and returns how many they are. */
  readonly load: (start: number, listSize: number) => number;
}

/** Each loop is a few instructions, with no branch, so that the processor runs many turns of it at once. */
export function createBatch(list: Int32Array, { beginOf, endOf, weightsOf }: ArcReader, tree: Tree): Batch {
  const { distances: treeDistances } = tree;
  const vertices = new Int32Array(BATCH);
  const begins = new Int32Array(BATCH);
  const ends = new Int32Array(BATCH);
  const distances = new Float64Array(BATCH);
  const prefetchSink = new Float64Array(BATCH);

  function load(start: number, listSize: number): number {
    const size = Math.min(BATCH, listSize - start) | 0;
    for (let index = 0; index < size; index++) {
      const vertex = list[start + index];
      vertices[index] = vertex;
      begins[index] = beginOf(vertex);
      ends[index] = endOf(vertex);
      distances[index] = treeDistances[vertex];
    }
    for (let index = 0; index < size; index++) {
      const vertex = vertices[index];
      prefetchSink[index] = weightsOf(vertex)[begins[index]];
    }
    return size;
  }

  return { vertices, begins, ends, distances, prefetchSink, load };
}
