/** Reads an undirected GAP `.wsg` file, for the peers that are built edge by edge. */
import { readFileSync } from 'node:fs';

const HEADER_BYTES = 17;

export function readWsg(
  path: string,
  addVertex: (vertex: number) => void,
  addEdge: (from: number, to: number, weight: number) => void,
): void {
  const file = readFileSync(path);
  const vertices = Number(file.readBigInt64LE(9));
  const firstArcOf = (vertex: number): number => Number(file.readBigInt64LE(HEADER_BYTES + 8 * vertex));
  const arcs = file.subarray(HEADER_BYTES + 8 * (vertices + 1));
  for (let vertex = 0; vertex < vertices; vertex++) addVertex(vertex);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let arc = firstArcOf(vertex), end = firstArcOf(vertex + 1); arc < end; arc++) {
      const target = arcs.readInt32LE(8 * arc);
      if (vertex < target) addEdge(vertex, target, arcs.readInt32LE(8 * arc + 4));
    }
  }
}
