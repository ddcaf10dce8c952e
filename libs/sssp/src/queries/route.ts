/** One shortest path, searched for from both ends. That regroups the sums, so they must be exact. */
import { damaged } from '@eic/core';
import type { Tree } from '@eic/core';
import type { IncrementalDijkstra } from './incremental-dijkstra.js';

/** Its vertices in order, each with its distance from the first. Empty if there is no path. */
export interface Route {
  vertices: number[];
  distances: number[];
}

/** The entries from one up to its root. */
export function ancestry({ parents }: Pick<Tree, 'parents'>, start: number): number[] {
  const chain = [start];
  for (let at = start; parents[at] !== at; at = parents[at]) {
    if (chain.push(parents[at]) > parents.length) throw damaged('the parents that it gives form a cycle');
  }
  return chain;
}

/** `backward` runs over the reverse arcs. Undefined once the budget of arcs is spent. */
export function bidirectionalDijkstra(
  [forward, backward]: readonly [IncrementalDijkstra, IncrementalDijkstra],
  [from, to]: readonly [number, number],
  budget: number,
): Route | undefined {
  let best = from === to ? 0 : Infinity;
  let meeting = from;
  const watch = (local: IncrementalDijkstra, other: IncrementalDijkstra, source: number): void => {
    local.start([source]);
    local.onImproved = (entry) => {
      const length = local.distances[entry] + other.distanceOf(local.vertices[entry]);
      // Never on a tie: over zero weights, the two halves could then share a vertex.
      if (length < best) [best, meeting] = [length, local.vertices[entry]];
    };
  };
  watch(forward, backward, from);
  watch(backward, forward, to);
  while (forward.nextDistance() + backward.nextDistance() < best) {
    if (forward.traversals + backward.traversals > budget) return undefined;
    (forward.traversals <= backward.traversals ? forward : backward).settleNext(best);
  }
  if (best === Infinity) return { vertices: [], distances: [] };

  const first = ancestry(forward, forward.entryOf(meeting)).reverse();
  const second = ancestry(backward, backward.entryOf(meeting)).slice(1);
  return {
    vertices: first
      .map((entry) => forward.vertices[entry])
      .concat(second.map((entry) => backward.vertices[entry])),
    distances: first
      .map((entry) => forward.distances[entry])
      .concat(second.map((entry) => best - backward.distances[entry])),
  };
}
