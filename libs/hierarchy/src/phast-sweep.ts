/** From the core's distances to the whole tree. Both passes run nearly in order, with no queue. */
import { createArcReader } from '@eic/core';
import type { CsrGraph, Tree } from '@eic/core';
import { fill } from '@eic/native';
import { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT } from './layout.js';
import type { Hierarchy, LevelBlock } from './layout.js';

export interface PhastSweep {
  /** Gives some vertices of a tier the best path over their climbs. */
  readonly sweep: (block: LevelBlock, begin: number, end: number) => void;
  /**
   * Replaces parents that lie across a shortcut, or were never set, by true neighbours. Every shortcut ends
   * in a positive edge, so a vertex with no tight positive edge has a true parent already.
   */
  readonly findParents: (begin: number, end: number) => void;
}

/** Short calls are compiled whole and soon; a long loop would be patched while it runs, into slower code. */
const STRIDE = 1024;
const CACHED_VERTICES = 1 << 17;

export function createPhastSweep(
  csr: CsrGraph,
  { upwardArcs }: Hierarchy,
  { distances, parents }: Tree,
): PhastSweep {
  const { beginOf, endOf, targetsOf, weightsOf } = createArcReader(csr);
  // Stored only so that the loads that fill the cache are not optimized away.
  const prefetchSink = new Float64Array(16);
  const lengthOver = (climb: number): number =>
    distances[upwardArcs[climb + UP_TARGET]] + upwardArcs[climb + UP_WEIGHT];

  /** A first pass of few instructions lets the cache misses overlap. */
  function prefetch(first: number, last: number): void {
    for (let at = first; at < last; at += UP_ARC_WORDS)
      prefetchSink[at & 7] = distances[upwardArcs[at + UP_TARGET]];
  }

  function sweepStride(begin: number, end: number, first: number, width: number): void {
    if (distances.length > CACHED_VERTICES) prefetch(first, first + (end - begin) * width);
    for (let vertex = begin; vertex < end; vertex++, first += width) {
      let best = first;
      // A mask picks the better climb: a branch could not be predicted.
      for (let at = first + UP_ARC_WORDS; at < first + width; at += UP_ARC_WORDS) {
        best += (at - best) & (0 - +(lengthOver(at) < lengthOver(best)));
      }
      distances[vertex] = lengthOver(best);
      parents[vertex] = upwardArcs[best + UP_FIRST_HOP];
    }
  }

  function findParent(vertex: number): void {
    const targets = targetsOf(vertex);
    const weights = weightsOf(vertex);
    const distance = distances[vertex];
    let parent = parents[vertex];
    for (let arc = beginOf(vertex), end = endOf(vertex); arc < end; arc++) {
      const tight = +(distances[targets[arc]] + weights[arc] === distance) & +(weights[arc] > 0);
      parent += (targets[arc] - parent) & (0 - tight);
    }
    parents[vertex] = parent;
  }

  return {
    sweep({ firstVertex, firstWord, upDegree }, begin, end) {
      if (upDegree === 0) return fill(distances.subarray(begin, end), Infinity);
      const width = upDegree * UP_ARC_WORDS;
      for (let start = begin; start < end; start += STRIDE) {
        sweepStride(
          start | 0,
          Math.min(end, start + STRIDE) | 0,
          (firstWord + (start - firstVertex) * width) | 0,
          width | 0,
        );
      }
    },
    findParents(begin, end) {
      for (let vertex = begin | 0; vertex < end; vertex++) findParent(vertex);
    },
  };
}
