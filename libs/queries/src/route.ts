/** One shortest path, searched for from both ends. That regroups the sums, so they must be exact. */
import { damaged } from '@eic/graph';
import type { Tree } from '@eic/graph';
import type { Wave } from './wave.js';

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
export function meetInTheMiddle(
  [forward, backward]: readonly [Wave, Wave],
  [from, to]: readonly [number, number],
  budget: number,
): Route | undefined {
  let best = from === to ? 0 : Infinity;
  let meeting = from;
  const watch = (wave: Wave, other: Wave, source: number): void => {
    wave.start([source]);
    wave.onImproved = (entry) => {
      const length = wave.distances[entry] + other.distanceOf(wave.vertices[entry]);
      // Never on a tie: over zero weights, the two halves could then share a vertex.
      if (length < best) [best, meeting] = [length, wave.vertices[entry]];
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
