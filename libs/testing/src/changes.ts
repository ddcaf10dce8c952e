/** Seeded changes to a graph, and the graph that they make. */
import type { Edge, PlainGraph } from './oracle.js';

/** Closes, reweighs and adds edges, and cuts one vertex off. Infinity closes an edge. */
export function randomChanges(
  graph: PlainGraph,
  chance: () => number,
  weight: (chance: () => number) => number,
): { rows: Edge[]; graph: PlainGraph } {
  const pick = (count: number): number => Math.floor(chance() * count);
  const key = (from: number, to: number): string =>
    graph.directed || from < to ? `${from} ${to}` : `${to} ${from}`;
  const rows = new Map<string, Edge>();
  const put = (from: number, to: number, value: number): void => {
    if (from !== to) rows.set(key(from, to), [from, to, value]);
  };
  for (let count = 0; count < 4; count++) {
    const [from, to] = graph.edges[pick(graph.edges.length)];
    put(from, to, count === 0 ? Infinity : weight(chance));
  }
  put(
    pick(graph.vertices),
    chance() < 0.5 ? graph.vertices - 1 - pick(3) : pick(graph.vertices),
    weight(chance),
  );
  const [cut] = graph.edges[pick(graph.edges.length)];
  for (const [from, to] of graph.edges) if (from === cut || to === cut) put(from, to, Infinity);
  const edges = [...graph.edges.filter(([from, to]) => !rows.has(key(from, to))), ...rows.values()];
  return { rows: [...rows.values()], graph: { ...graph, edges: edges.filter((edge) => edge[2] < Infinity) } };
}
