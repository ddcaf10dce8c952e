/** Stable parents for either form of a result. */
import type { Graph, Tree } from '@eic/graph';
import { turnsOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { UNDECIDED, adoptLevelParents, adoptNearerParent } from '@eic/queries';
import type { Parentage, Wave } from '@eic/queries';

/** Every member of the team calls it at once. */
export function stabilizeTree(graph: Graph, { distances, parents }: Tree, member: Member): void {
  const tree: Parentage = {
    distanceOf: (vertex) => distances[vertex],
    parentOf: (vertex) => parents[vertex],
    setParent: (vertex, parent) => void (parents[vertex] = parent),
  };
  const { linkedCount } = graph.network;
  for (const [begin, end] of turnsOf(member, linkedCount)) {
    for (let vertex = begin; vertex < end; vertex++) {
      if (distances[vertex] < Infinity) adoptNearerParent(graph, tree, vertex);
    }
  }
  member.barrier();
  if (member.rank > 0) return;
  const undecided: number[] = [];
  for (let vertex = 0; vertex < linkedCount; vertex++) {
    if (parents[vertex] === UNDECIDED && distances[vertex] < Infinity) undecided.push(vertex);
  }
  adoptLevelParents(graph, tree, undecided);
}

export function stabilizeWave(graph: Graph, wave: Wave, horizon: number): void {
  const { vertices, distances, parents } = wave;
  const tree: Parentage = {
    distanceOf: (vertex) => wave.distanceOf(vertex),
    parentOf: (vertex) => vertices[parents[wave.entryOf(vertex)]] ?? UNDECIDED,
    setParent(vertex, parent) {
      parents[wave.entryOf(vertex)] = parent === UNDECIDED ? UNDECIDED : wave.entryOf(parent);
    },
  };
  const reached = vertices.subarray(0, wave.size).filter((_, entry) => distances[entry] <= horizon);
  for (const vertex of reached) adoptNearerParent(graph, tree, vertex);
  adoptLevelParents(
    graph,
    tree,
    reached.filter((vertex) => tree.parentOf(vertex) === UNDECIDED),
  );
}
