/**
 * The downward sweep of PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2011). Once everything above a vertex is known,
 * its distance is the best over its few arcs from above. The sweep takes the vertices in the order of their numbers, so
 * it needs no queue and reads the arcs as one stream. Its price is that it reads all of them, however little is wanted.
 */
import type { Tree, Vertex } from '@eic/core';
import { reinterpret } from '@eic/native';
import { NARROW_LIMIT, rowStart } from '../layout.js';
import type { UpwardArcs } from '../layout.js';

/** Gives a few vertices of one block their distances and parents. False if the numbers were too large for it. */
export type PhastSweep = (begin: Vertex, end: Vertex) => boolean;

export const NARROW_INFINITY = 2 * NARROW_LIMIT;

/**
 * Reads the distances from a copy in 32 bits. That halves the memory that it reads at random, and integers have a
 * minimum without a branch. It is nearly twice as fast as the wide sweep, and enough for any map in metres or seconds.
 */
export function createNarrowSweep(
  arcs: UpwardArcs,
  { distances, parents }: Tree,
  narrow: Int32Array,
): PhastSweep {
  const { offsets, heads, hops } = arcs;
  if (arcs.weights instanceof Float64Array) return () => false;
  const weights = reinterpret(Int32Array, arcs.weights);

  function findShortest(begin: Vertex, end: Vertex): void {
    let arc = rowStart(arcs, begin);
    for (let vertex = begin; vertex < end; vertex++) {
      const rowEnd = offsets[vertex + 1];
      if (rowEnd > heads.length) return;
      let best = NARROW_INFINITY;
      let parent = 0;
      for (; arc < rowEnd; arc++) {
        const excess = (narrow[heads[arc]] + weights[arc] - best) | 0;
        const isShorter = excess >> 31;
        best = (best + (excess & isShorter)) | 0;
        parent ^= (parent ^ hops[arc]) & isShorter;
      }
      narrow[vertex] = best;
      parents[vertex] = parent;
    }
  }

  /** In the loop above, these few instructions would double its time. */
  function widen(begin: Vertex, end: Vertex): boolean {
    let bits = 0;
    for (let vertex = begin; vertex < end; vertex++) {
      const distance = narrow[vertex];
      bits |= distance;
      distances[vertex] = distance;
      if (distance === NARROW_INFINITY) distances[vertex] = Infinity;
    }
    return (bits & NARROW_LIMIT) === 0;
  }

  return (begin, end) => {
    findShortest(begin, end);
    return widen(begin, end);
  };
}

export function createWideSweep(arcs: UpwardArcs, { distances, parents }: Tree): PhastSweep {
  const { offsets, heads, weights, hops } = arcs;

  const lengthOver = (arc: number): number => distances[heads[arc]] + weights[arc];

  return function sweepWide(begin, end) {
    let arc = rowStart(arcs, begin);
    const lastArc = rowStart(arcs, end);

    for (let vertex = begin; vertex < end; vertex++) {
      const rowEnd = Math.min(offsets[vertex + 1], lastArc);
      if (arc >= rowEnd) {
        distances[vertex] = Infinity;
        continue;
      }
      let best = arc;
      // A mask picks the better arc: a branch could not be predicted.
      for (arc++; arc < rowEnd; arc++) best += (arc - best) & (0 - +(lengthOver(arc) < lengthOver(best)));
      distances[vertex] = lengthOver(best);
      parents[vertex] = hops[best];
    }
    return true;
  };
}
