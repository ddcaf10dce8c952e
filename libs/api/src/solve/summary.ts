/** A result in a few numbers. It is summed in slices of a fixed size, so threads do not change the rounding. */
import { EicError, arcsOf, heaviestWeight } from '@eic/graph';
import type { Graph, Network, Tree } from '@eic/graph';
import { shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';

const SLICE = 1 << 12;

export interface Summary {
  reached: number;
  /** Reached vertices with exactly one edge. */
  leaves: number;
  /** Arcs that leave reached vertices. */
  arcs: number;
  distanceSum: number;
  maxDistance: number;
}

export function summarizeShare({ network }: Graph, tree: Tree, member: Member): Summary[] {
  const [first, end] = shareOf(member, Math.ceil(network.vertexCount / SLICE));
  return Array.from({ length: end - first }, (_, index) => {
    const begin = ((first + index) * SLICE) | 0;
    const stop = Math.min(network.vertexCount, begin + SLICE) | 0;
    const summary = summarize(network, tree.distances, begin, stop);
    if (summary.maxDistance + heaviestWeight(network) === Infinity)
      refuseOverflow(network, tree, begin, stop);
    return summary;
  });
}

export function combineSummaries(summaries: readonly Summary[]): Summary {
  return summaries.reduce((total, part) => ({
    reached: total.reached + part.reached,
    leaves: total.leaves + part.leaves,
    arcs: total.arcs + part.arcs,
    distanceSum: total.distanceSum + part.distanceSum,
    maxDistance: Math.max(total.maxDistance, part.maxDistance),
  }));
}

function summarize(
  { offsets, shardShift }: Network,
  distances: Float64Array,
  begin: number,
  end: number,
): Summary {
  let reached = 0;
  let leaves = 0;
  let arcs = 0;
  let distanceSum = 0;
  let maxDistance = 0;
  for (let vertex = begin; vertex < end; vertex++) {
    const distance = distances[vertex];
    if (distance === Infinity) continue;
    const slot = vertex + (vertex >>> shardShift);
    reached++;
    arcs += offsets[slot + 1] - offsets[slot];
    leaves += +(offsets[slot + 1] - offsets[slot] === 1);
    distanceSum += distance;
    if (distance > maxDistance) maxDistance = distance;
  }
  return { reached, leaves, arcs, distanceSum, maxDistance };
}

/** A sum that overflows would pass for "unreachable". */
function refuseOverflow(network: Network, { distances }: Tree, begin: number, end: number): void {
  for (let vertex = begin; vertex < end; vertex++) {
    const arcs = arcsOf(network, vertex);
    const neighbours = arcs.targets.subarray(arcs.begin, arcs.end);
    if (distances[vertex] < Infinity && neighbours.some((neighbour) => distances[neighbour] === Infinity)) {
      throw new EicError('LIMIT_EXCEEDED', 'a distance is too large for a float64', {
        hint: 'Scale the weights down.',
      });
    }
  }
}
