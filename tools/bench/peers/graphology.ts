/** graphology's Dijkstra, the usual choice in JavaScript, on a GAP `.wsg` file. */
import { readFileSync } from 'node:fs';
import type Graph from 'graphology';
import type { GraphFacts } from '../searches.js';

const HEADER_BYTES = 17;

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
  addContents(graph, readFileSync(wsg));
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

function addContents(graph: Graph, file: Buffer): void {
  const vertices = Number(file.readBigInt64LE(9));
  const firstArcOf = (vertex: number): number => Number(file.readBigInt64LE(HEADER_BYTES + 8 * vertex));
  const arcs = file.subarray(HEADER_BYTES + 8 * (vertices + 1));
  for (let vertex = 0; vertex < vertices; vertex++) graph.addNode(vertex);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let arc = firstArcOf(vertex), end = firstArcOf(vertex + 1); arc < end; arc++) {
      const target = arcs.readInt32LE(8 * arc);
      if (vertex < target) graph.addEdge(vertex, target, { weight: arcs.readInt32LE(8 * arc + 4) });
    }
  }
}
