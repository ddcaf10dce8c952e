/** Stable parents for either form of a result. */
import type { Graph, Tree } from '@eic/core';
import { turnsOf } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import type { IncrementalDijkstra } from '../queries/incremental-dijkstra.js';
import { UNDECIDED, adoptLevelParents, adoptNearerParent } from '../queries/stable-parents.js';
import type { Parentage } from '../queries/stable-parents.js';

/** Every member of the team calls it at once. */
export function stabilizeTree(graph: Graph, { distances, parents }: Tree, comm: Communicator): void {
  const tree: Parentage = {
    distanceOf: (vertex) => distances[vertex],
    parentOf: (vertex) => parents[vertex],
    setParent: (vertex, parent) => void (parents[vertex] = parent),
  };
  const { nonIsolatedCount } = graph.csr;
  for (const [begin, end] of turnsOf(comm, nonIsolatedCount)) {
    for (let vertex = begin; vertex < end; vertex++) {
      if (distances[vertex] < Infinity) adoptNearerParent(graph, tree, vertex);
    }
  }
  comm.barrier();
  if (comm.rank > 0) return;
  const undecided: number[] = [];
  for (let vertex = 0; vertex < nonIsolatedCount; vertex++) {
    if (parents[vertex] === UNDECIDED && distances[vertex] < Infinity) undecided.push(vertex);
  }
  adoptLevelParents(graph, tree, undecided);
}

export function stabilizeLocalSearch(graph: Graph, local: IncrementalDijkstra, horizon: number): void {
  const { vertices, distances, parents } = local;
  const tree: Parentage = {
    distanceOf: (vertex) => local.distanceOf(vertex),
    parentOf: (vertex) => vertices[parents[local.entryOf(vertex)]] ?? UNDECIDED,
    setParent(vertex, parent) {
      parents[local.entryOf(vertex)] = parent === UNDECIDED ? UNDECIDED : local.entryOf(parent);
    },
  };
  const reached = vertices.subarray(0, local.size).filter((_, entry) => distances[entry] <= horizon);
  for (const vertex of reached) adoptNearerParent(graph, tree, vertex);
  adoptLevelParents(
    graph,
    tree,
    reached.filter((vertex) => tree.parentOf(vertex) === UNDECIDED),
  );
}
