/** From the core's distances to the whole tree. Both passes run nearly in order, with no queue. */
import { CLIMB_HOP, CLIMB_TARGET, CLIMB_WEIGHT, CLIMB_WORDS, arcReader } from '@eic/graph';
import type { Hierarchy, Network, Tier, Tree } from '@eic/graph';
import { fill } from '@eic/native';

export interface Sweeper {
  /** Gives some vertices of a tier the best path over their climbs. */
  readonly sweep: (tier: Tier, begin: number, end: number) => void;
  /**
   * Replaces parents that lie across a shortcut, or were never set, by true neighbours. Every shortcut ends
   * in a positive edge, so a vertex with no tight positive edge has a true parent already.
   */
  readonly findParents: (begin: number, end: number) => void;
}

/** Short calls are compiled whole and soon; a long loop would be patched while it runs, into slower code. */
const STRIDE = 1024;
const CACHED_VERTICES = 1 << 17;

export function sweeperOf(network: Network, { climbs }: Hierarchy, { distances, parents }: Tree): Sweeper {
  const { beginOf, endOf, targetsOf, weightsOf } = arcReader(network);
  // Stored only so that the loads that fill the cache are not optimized away.
  const warmth = new Float64Array(16);
  const lengthOver = (climb: number): number =>
    distances[climbs[climb + CLIMB_TARGET]] + climbs[climb + CLIMB_WEIGHT];

  /** A first pass of few instructions lets the cache misses overlap. */
  function warmUp(first: number, last: number): void {
    for (let at = first; at < last; at += CLIMB_WORDS) warmth[at & 7] = distances[climbs[at + CLIMB_TARGET]];
  }

  function sweepStride(begin: number, end: number, first: number, width: number): void {
    if (distances.length > CACHED_VERTICES) warmUp(first, first + (end - begin) * width);
    for (let vertex = begin; vertex < end; vertex++, first += width) {
      let best = first;
      // A mask picks the better climb: a branch could not be predicted.
      for (let at = first + CLIMB_WORDS; at < first + width; at += CLIMB_WORDS) {
        best += (at - best) & (0 - +(lengthOver(at) < lengthOver(best)));
      }
      distances[vertex] = lengthOver(best);
      parents[vertex] = climbs[best + CLIMB_HOP];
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
    sweep({ firstVertex, firstWord, arity }, begin, end) {
      if (arity === 0) return fill(distances.subarray(begin, end), Infinity);
      const width = arity * CLIMB_WORDS;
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
