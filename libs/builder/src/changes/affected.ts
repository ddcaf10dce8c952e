/**
 * Which vertices of a hierarchy must be contracted again: the ends of the changed edges, those whose witnesses may have
 * passed an edge that is now heavier or closed, and all above them. Every other vertex keeps its upward arcs.
 */
import { hierarchyWeight } from '@eic/graph';
import type { CsrArrays, Hierarchy, Potentials, UpwardArcs } from '@eic/graph';
import { inStrides } from '../csr/strides.js';
import type { ArcChanges } from './arc-changes.js';

/** The changed graph, which has a few other numbers than the old. */
export interface ChangedArcs {
  graph: CsrArrays;
  /** Turns either number of a vertex into the other. */
  swapped: Int32Array;
  potentials?: Potentials;
}

export interface Affected {
  /** By the old numbers, 1 for each affected vertex. */
  affected: Uint8Array;
  /** The old numbers of those that have an edge in the changed graph. */
  members: Int32Array;
  /** Each vertex's place among the members, or -1. */
  indexOf: Int32Array;
}

/** The hierarchy must be complete. */
export function findAffected(
  { outgoing, incoming }: Hierarchy,
  { arcs, before, vertexCount }: ArcChanges,
  { graph, swapped, potentials }: ChangedArcs,
): Affected {
  const count = outgoing.offsets.length - 1;
  const affected = new Uint8Array(vertexCount);
  // An old path from u to x over an arc that got worse is at least `through[u] + onward[x]` long.
  const [through, onward] = [0, 1].map(() => new Float64Array(vertexCount).fill(Infinity));
  arcs.tails.forEach((tail, change) => {
    affected[tail] = affected[arcs.heads[change]] = 1;
    if (arcs.weights[change] <= before[change]) return;
    through[tail] = Math.min(through[tail], hierarchyWeight(before[change], potentials));
    onward[arcs.heads[change]] = 0;
  });
  sweep(through, incoming, outgoing);
  sweep(onward, outgoing, incoming);

  // An edge that the hierarchy dropped for a shorter path may be needed again.
  inStrides(0, graph.offsets.length - 1, (begin, end) => {
    const { offsets, targets, weights } = graph;
    for (let vertex = begin; vertex < end; vertex++)
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const tail = swapped[vertex];
        const head = swapped[targets[arc]];
        if (through[tail] + onward[head] <= hierarchyWeight(weights[arc], potentials))
          affected[tail] = affected[head] = 1;
      }
  });
  inStrides(0, count, (begin, end) => {
    for (let vertex = count - 1 - begin; vertex >= count - end; vertex--) {
      // No witness of a way across it can have passed such an arc.
      if (
        !affected[vertex] &&
        leastExcess(incoming, through, vertex) + leastExcess(outgoing, onward, vertex) > 0
      )
        continue;
      affected[vertex] = 1;
      markAbove(outgoing, vertex, affected);
      markAbove(incoming, vertex, affected);
    }
  });
  const members = swapped.subarray(0, graph.offsets.length - 1).filter((vertex) => affected[vertex]);
  const indexOf = new Int32Array(vertexCount).fill(-1);
  members.forEach((vertex, index) => (indexOf[vertex] = index));
  return { affected, members, indexOf };
}

/** PHAST from all vertices that have a distance. */
function sweep(distances: Float64Array, up: UpwardArcs, down: UpwardArcs): void {
  const count = up.offsets.length - 1;
  inStrides(0, count, (begin, end) => {
    const { offsets, heads, weights } = up;
    for (let vertex = count - 1 - begin; vertex >= count - end; vertex--) {
      if (distances[vertex] === Infinity) continue;
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        distances[heads[arc]] = Math.min(distances[heads[arc]], distances[vertex] + weights[arc]);
    }
  });
  inStrides(0, count, (begin, end) => {
    const { offsets, heads, weights } = down;
    for (let vertex = begin; vertex < end; vertex++)
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        distances[vertex] = Math.min(distances[vertex], distances[heads[arc]] + weights[arc]);
  });
}

/** The least by which the distance of an upward arc's head exceeds the arc's weight. */
function leastExcess(
  { offsets, heads, weights }: UpwardArcs,
  distances: Float64Array,
  vertex: number,
): number {
  let least = Infinity;
  for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
    least = Math.min(least, distances[heads[arc]] - weights[arc]);
  return least;
}

function markAbove({ offsets, heads }: UpwardArcs, vertex: number, marks: Uint8Array): void {
  for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) marks[heads[arc]] = 1;
}
