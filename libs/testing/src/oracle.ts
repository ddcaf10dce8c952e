/** Plain answers to compare with. Nothing here shares code with the product. */

export type Edge = readonly [from: number, to: number, weight: number];

/** Its vertices are 0 to `vertices - 1`. */
export interface PlainGraph {
  vertices: number;
  edges: readonly Edge[];
  directed?: boolean;
}

const known = new WeakMap<PlainGraph, Map<number, number>[]>();

/** The lightest weight to each neighbour, by vertex. The graph must not change afterwards. */
export function neighboursOf(graph: PlainGraph): Map<number, number>[] {
  if (!known.has(graph)) known.set(graph, findNeighbours(graph));
  return known.get(graph) as Map<number, number>[];
}

function findNeighbours({ vertices, edges, directed }: PlainGraph): Map<number, number>[] {
  const neighbours = Array.from({ length: vertices }, () => new Map<number, number>());
  const join = (from: number, to: number, weight: number): void => {
    if (from !== to) neighbours[from].set(to, Math.min(weight, neighbours[from].get(to) ?? Infinity));
  };
  for (const [from, to, weight] of edges) {
    join(from, to, weight);
    if (!directed) join(to, from, weight);
  }
  return neighbours;
}

/** Dijkstra's algorithm, without a heap. */
export function plainDijkstra(graph: PlainGraph, source: number | number[]): number[] {
  const neighbours = neighboursOf(graph);
  const distances = new Array<number>(graph.vertices).fill(Infinity);
  for (const each of [source].flat()) distances[each] = 0;
  for (const open = new Set([source].flat()); open.size > 0;) {
    let nearest = -1;
    for (const vertex of open) if (nearest < 0 || distances[vertex] < distances[nearest]) nearest = vertex;
    open.delete(nearest);
    for (const [neighbour, weight] of neighbours[nearest]) {
      if (distances[nearest] + weight >= distances[neighbour]) continue;
      distances[neighbour] = distances[nearest] + weight;
      open.add(neighbour);
    }
  }
  return distances;
}

/** Why the parents are no tree of shortest paths, or undefined if they are one. */
export function treeFault(
  graph: PlainGraph,
  source: number | number[],
  distances: ArrayLike<number>,
  parents: ArrayLike<number>,
): string | undefined {
  const neighbours = neighboursOf(graph);
  const rooted = new Set([source].flat());
  if ([...rooted].some((each) => parents[each] !== each)) return 'a source is not its own parent';
  for (let start = 0; start < graph.vertices; start++) {
    const walked = new Set<number>();
    for (let vertex = start; distances[start] < Infinity && !rooted.has(vertex); vertex = parents[vertex]) {
      const weight = neighbours[parents[vertex]]?.get(vertex) ?? NaN;
      if (distances[parents[vertex]] + weight !== distances[vertex])
        return `the edge to ${vertex} is not tight`;
      if (walked.has(vertex)) return `${vertex} is its own ancestor`;
      walked.add(vertex);
    }
    for (const vertex of walked) rooted.add(vertex);
  }
  return undefined;
}

/** DIMACS text, in which vertex v has the id v + 1. */
export function asDimacs({ vertices, edges }: PlainGraph): string {
  const arcs = edges.map(([from, to, weight]) => `a ${from + 1} ${to + 1} ${weight}\n`);
  return `p sp ${vertices} ${edges.length}\n${arcs.join('')}`;
}
