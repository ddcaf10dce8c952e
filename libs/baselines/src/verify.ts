/**
 * Proves a result right without solving again. No edge offers a shorter path, so no distance is too large;
 * tight parent edges lead back to the source, so none is too small.
 */
import { arcsOf } from '@eic/graph';
import type { Network, Tree } from '@eic/graph';
import { allocate } from '@eic/native';

export type Rule = 'source' | 'number' | 'unreached' | 'triangle' | 'parent' | 'cycle';

/** The first rule found broken, by internal numbers. `other` is the neighbour or parent in question. */
export interface Violation {
  rule: Rule;
  vertex: number;
  other?: number;
}

/** Checks the edges of the vertices from `begin` to `end`, so that workers can share the graph. */
export function verifyEdges(
  network: Network,
  { distances, parents }: Tree,
  source: number,
  [begin, end]: readonly [number, number] = [0, network.vertexCount],
): Violation | undefined {
  if (distances[source] !== 0 || parents[source] !== source) return { rule: 'source', vertex: source };
  for (let vertex = begin; vertex < end; vertex++) {
    const distance = distances[vertex];
    if (!(distance >= 0)) return { rule: 'number', vertex };
    if (distance === Infinity) continue;
    const arcs = arcsOf(network, vertex);
    const parent = parents[vertex];
    let tight = vertex === source;
    for (let arc = arcs.begin; arc < arcs.end; arc++) {
      const other = arcs.targets[arc];
      if (distances[other] === Infinity) return { rule: 'unreached', vertex: other, other: vertex };
      if (distance + arcs.weights[arc] < distances[other])
        return { rule: 'triangle', vertex: other, other: vertex };
      if (other === parent && distances[other] + arcs.weights[arc] === distance) tight = true;
    }
    if (!tight) return { rule: 'parent', vertex };
  }
  return undefined;
}

const ON_WALK = 1;
const ROOTED = 2;

/**
 * Checks that parents lead to the source. Once `verifyEdges` has passed, only parents at an equal distance
 * can form a cycle: zero weights, or weights lost to rounding.
 */
export function verifyNoCycle({ distances, parents }: Tree, source: number): Violation | undefined {
  const states = allocate(Uint8Array, distances.length);
  const staysLevel = (vertex: number): boolean =>
    vertex !== source && distances[parents[vertex]] === distances[vertex];
  for (let start = 0; start < distances.length; start++) {
    if (distances[start] === Infinity) continue;
    let vertex = start;
    for (; states[vertex] === 0 && staysLevel(vertex); vertex = parents[vertex]) states[vertex] = ON_WALK;
    if (states[vertex] === ON_WALK) return { rule: 'cycle', vertex };
    for (vertex = start; states[vertex] === ON_WALK; vertex = parents[vertex]) states[vertex] = ROOTED;
  }
  return undefined;
}

export function describeViolation(
  { rule, vertex, other }: Violation,
  name: (vertex: number) => string,
): string {
  const neighbour = other === undefined ? '' : name(other);
  const descriptions: Record<Rule, string> = {
    source: 'is the source, but is not its own parent at distance 0',
    number: 'has a distance that is negative or not a number',
    unreached: `is not reached, though its neighbour ${neighbour} is`,
    triangle: `has a shorter path through its neighbour ${neighbour}`,
    parent: 'has no edge from its parent that adds up to its distance',
    cycle: 'is its own ancestor',
  };
  return `vertex ${name(vertex)} ${descriptions[rule]}`;
}
