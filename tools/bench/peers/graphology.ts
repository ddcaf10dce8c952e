/** graphology's Dijkstra, the usual choice in JavaScript, on a GAP `.wsg` file. */
import { readFileSync } from 'node:fs';
import type { GraphFacts } from '../searches.js';
import { readWsg } from './wsg.js';

/** It keeps an object for each edge and a whole path for each vertex, and soon outgrows Node's heap. */
export function graphologyBears({ vertices, arcs }: GraphFacts): boolean {
  return vertices <= 70_000 && arcs <= 1_000_000;
}

/** A warm contender, or undefined if graphology is missing. */
export async function warmGraphology(
  wsg: string,
  sources: readonly number[],
): Promise<((round: number) => number) | undefined> {
  const modules = await Promise.all([
    import('graphology'),
    import('graphology-shortest-path/dijkstra.js'),
  ]).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
  });
  if (!modules) return undefined;
  const [{ UndirectedGraph }, { singleSource, brandes }] = modules;
  const graph = new UndirectedGraph();
  readWsg(
    readFileSync(wsg),
    (vertex) => graph.addNode(vertex),
    (from, to, weight) => graph.addEdge(from, to, { weight }),
  );
  // Neither gives just a tree: one builds every path, the other counts them. The faster one stands for it.
  const contender = (round: number): number =>
    Math.min(
      ...[singleSource, brandes].map((search) => {
        const start = performance.now();
        search(graph, `${sources[round % sources.length]}`, 'weight');
        return performance.now() - start;
      }),
    );
  contender(0);
  return contender;
}
