/** Stable parents for either form of a result. */
import type { Graph, Tree } from '@eic/core';
import { cyclicRanges } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import type { IncrementalDijkstra } from '../queries/incremental-dijkstra.js';
import { UNDECIDED, adoptLevelParents, adoptNearerParent } from '../queries/stable-parents.js';
import type { ParentTree } from '../queries/stable-parents.js';

/** Every worker calls it at once. */
export function stabilizeTree(graph: Graph, { distances, parents }: Tree, comm: Communicator): void {
  const tree: ParentTree = {
    distanceOf: (vertex) => distances[vertex],
    parentOf: (vertex) => parents[vertex],
    setParent: (vertex, parent) => void (parents[vertex] = parent),
  };
  const { nonIsolatedCount } = graph.csr;
  for (const [begin, end] of cyclicRanges(comm, nonIsolatedCount)) {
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

export function stabilizeLocalSearch(graph: Graph, search: IncrementalDijkstra, horizon: number): void {
  const { vertices, distances, parents } = search;
  const tree: ParentTree = {
    distanceOf: (vertex) => search.distanceOf(vertex),
    parentOf: (vertex) => vertices[parents[search.entryOf(vertex)]] ?? UNDECIDED,
    setParent(vertex, parent) {
      parents[search.entryOf(vertex)] = parent === UNDECIDED ? UNDECIDED : search.entryOf(parent);
    },
  };
  const reached = vertices.subarray(0, search.size).filter((_, entry) => distances[entry] <= horizon);
  for (const vertex of reached) adoptNearerParent(graph, tree, vertex);
  adoptLevelParents(
    graph,
    tree,
    reached.filter((vertex) => tree.parentOf(vertex) === UNDECIDED),
  );
}
