/**
 * An island is a strongly connected component of under 1,000 vertices, unless no component is larger. A place that
 * snapped to one, such as a car park or a one-way dead end, would have no route to or from most of the graph.
 */
import type { StoredColumns } from '@eic/eicg';
import { arcsOf, findStrongComponents, incomingOf } from '@eic/graph';
import type { Adjacency, CsrGraph, Graph, Position, Vertex } from '@eic/graph';

const MAINLAND_VERTICES = 1000;

/** By vertex: the size of its island, or 0 if it lies on none. */
export function findIslands(graph: Adjacency & { vertexCount: number }): Uint16Array {
  const { componentOf, sizes, largest } = findStrongComponents(graph);
  const mainland = Math.min(MAINLAND_VERTICES, largest);
  const islands = new Uint16Array(graph.vertexCount);
  for (let vertex = 0; vertex < islands.length; vertex++) {
    const size = sizes[componentOf[vertex]];
    if (size < mainland) islands[vertex] = size;
  }
  return islands;
}

/** The same for an open graph, by position. */
export function islandsOf({ csr, vertexAt }: Graph): Uint16Array {
  const byVertex = findIslands(checkedWhole(csr));
  return Uint16Array.from(vertexAt.subarray(0), (vertex) => byVertex[vertex]);
}

/** A file's arrays may check each entry as it is read. `subarray` checks one at once, and gives a plain view. */
export function checkedWhole(csr: CsrGraph): CsrGraph {
  const shards = csr.shards.map(({ targets, weights }) => ({ targets: targets.subarray(0), weights }));
  return { ...csr, offsets: csr.offsets.subarray(0), shards };
}

/** Reads the islands that a file stores, or else finds them when they are first needed. */
export class Islands {
  private found?: Uint16Array;
  private probes = 0;

  constructor(
    private readonly graph: Graph,
    private readonly columns: StoredColumns,
  ) {}

  /** 0 for a vertex on no island. */
  sizeAt(position: Position): number {
    if (this.columns.hasIslands) return this.columns.sections.islandSizes.at(position);
    return (this.found ??= islandsOf(this.graph))[position];
  }

  /**
   * For a notice, which must not cost a small question a pass over the graph. It may give 0 for an island that has ways
   * both to and from much of the graph.
   */
  likelySizeAt(position: Position): number {
    const { csr, vertexAt } = this.graph;
    const isKnown = this.found !== undefined || this.columns.hasIslands;
    if (isKnown || ++this.probes * 10 * MAINLAND_VERTICES > csr.vertexCount) return this.sizeAt(position);
    const vertex = vertexAt[position];
    const isLinked = reachesMany(csr, vertex) && (!csr.reverse || reachesMany(incomingOf(csr), vertex));
    return isLinked ? 0 : this.sizeAt(position);
  }
}

function reachesMany(adjacency: Adjacency, start: Vertex): boolean {
  const seen = new Set([start]);
  for (const vertex of seen) {
    const { targets, begin, end } = arcsOf(adjacency, vertex);
    for (let arc = begin; arc < end; arc++) if (seen.add(targets[arc]).size >= MAINLAND_VERTICES) return true;
  }
  return false;
}
