/** Reads an undirected GAP `.wsg` file, for the peers that are built edge by edge. */

const HEADER_BYTES = 17;

export function readWsg(
  bytes: Uint8Array,
  addVertex: (vertex: number) => void,
  addEdge: (from: number, to: number, weight: number) => void,
): void {
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const vertices = Number(file.getBigInt64(9, true));
  const firstArcOf = (vertex: number): number => Number(file.getBigInt64(HEADER_BYTES + 8 * vertex, true));
  const arcs = HEADER_BYTES + 8 * (vertices + 1);
  for (let vertex = 0; vertex < vertices; vertex++) addVertex(vertex);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let arc = firstArcOf(vertex), end = firstArcOf(vertex + 1); arc < end; arc++) {
      const target = file.getInt32(arcs + 8 * arc, true);
      if (vertex < target) addEdge(vertex, target, file.getInt32(arcs + 8 * arc + 4, true));
    }
  }
}
