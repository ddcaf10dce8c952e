/** Stable parents for either form of a result. */
import { damaged } from '@eic/core';
import type { Bucket, Graph, Tree, Vertex } from '@eic/core';
import type { LazyDistances } from '@eic/hierarchy';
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

/** The route of the stable parents, found backwards from its end. It must exist, and no weight may be 0. */
export function appendStableRoute(
  graph: Graph,
  distances: LazyDistances,
  [from, to]: readonly [Vertex, Vertex],
  out: Bucket,
): void {
  const chain = [to];
  const tree: ParentTree = {
    distanceOf: (vertex) => distances.distanceOf(vertex),
    parentOf: () => UNDECIDED,
    setParent: (_, parent) => void chain.push(parent),
  };
  for (let vertex = to; vertex !== from; vertex = chain[chain.length - 1]) {
    if (vertex === UNDECIDED) throw damaged('its hierarchy gives a distance that no path has');
    adoptNearerParent(graph, tree, vertex);
  }
  for (const vertex of chain.reverse()) out.add(vertex, distances.distanceOf(vertex));
}
