/**
 * Parents that depend only on the graph and the sources. A vertex takes the first in vertex order of its nearer
 * neighbours on a shortest path. One that has only such neighbours at its own distance (zero weights, or
 * weights lost to rounding) takes the first of those that are the fewest edges from a nearer one.
 */
import { arcsOf, incomingOf } from '@eic/core';
import type { Graph, Vertex } from '@eic/core';

/** A shortest-path tree, however it is stored. */
export interface ParentTree {
  distanceOf(vertex: Vertex): number;
  parentOf(vertex: Vertex): Vertex;
  setParent(vertex: Vertex, parent: Vertex): void;
}

export const UNDECIDED = -1;

/** The first pass, for one reached vertex. Workers can share it. */
export function adoptNearerParent(graph: Graph, tree: ParentTree, vertex: Vertex): void {
  if (tree.parentOf(vertex) !== vertex) tree.setParent(vertex, firstTight(graph, tree, vertex, false));
}

/** The second pass, for the vertices that the first has left undecided. */
export function adoptLevelParents(graph: Graph, tree: ParentTree, undecided: Iterable<Vertex>): void {
  for (let candidates = new Set(undecided); candidates.size > 0;) {
    const choices = [...candidates].map((vertex) => [vertex, firstTight(graph, tree, vertex, true)]);
    const decided = choices.filter(([, parent]) => parent !== UNDECIDED);
    for (const [vertex, parent] of decided) tree.setParent(vertex, parent);
    candidates = new Set();
    for (const [vertex] of decided) {
      const { targets, weights, begin, end } = arcsOf(graph.csr, vertex);
      const distance = tree.distanceOf(vertex);
      for (let arc = begin; arc < end && distance + weights[arc] === distance; arc++) {
        const next = targets[arc];
        if (tree.distanceOf(next) === distance && tree.parentOf(next) === UNDECIDED) candidates.add(next);
      }
    }
  }
}

function firstTight({ csr, positionOf }: Graph, tree: ParentTree, vertex: Vertex, level: boolean): Vertex {
  const { targets, weights, begin, end } = arcsOf(incomingOf(csr), vertex);
  const distance = tree.distanceOf(vertex);
  let first = UNDECIDED;
  for (let arc = begin; arc < end && weights[arc] <= distance; arc++) {
    const neighbour = targets[arc];
    const theirs = tree.distanceOf(neighbour);
    if (theirs + weights[arc] !== distance) continue;
    const eligible = level ? tree.parentOf(neighbour) !== UNDECIDED : theirs < distance;
    if (eligible && (first === UNDECIDED || positionOf[neighbour] < positionOf[first])) first = neighbour;
  }
  return first;
}
