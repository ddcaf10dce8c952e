/** What lets a place snap to a street after a few reads: the islands, and a tree of the other streets. */
import { unpackShape } from '@eic/eicg';
import type { Coordinates } from '@eic/eicg';
import { StreetList, findIslands, packStreets, wrapDegrees } from '@eic/geo';
import type { EdgeLists } from '@eic/geo';
import type { Adjacency } from '@eic/graph';
import { streamOf } from '@eic/readers';
import type { Piece, Streets } from '@eic/readers';
import type { EdgeIndex } from './edge-index.js';
import type { VertexColumns } from './streets.js';
import { inTurns } from './turns.js';

interface Setting {
  directed: boolean;
  bothWays: boolean;
  shapes: Streets['shapes'];
  vertices: VertexColumns;
  coordinates: Coordinates;
}

/** The index of edges and the shapes, as a file holds them. */
interface ShapedEdges extends Pick<EdgeLists, 'offsets' | 'heads'> {
  rows: Int32Array;
  shapeOffsets: Uint32Array;
  shapePoints: Uint8Array;
}

interface BuiltStreetIndex {
  islandSizes: Uint16Array;
  streets: Int32Array;
  boxes: Int32Array;
}

export function buildStreetIndex(
  index: EdgeIndex,
  { shapes, ...setting }: Setting,
): Promise<BuiltStreetIndex> {
  const edges = {
    offsets: index.offsets,
    heads: new Int32Array(joined(index.heads)),
    rows: new Int32Array(joined(index.rows)),
    shapeOffsets: new Uint32Array(joined(shapes.offsets)),
    shapePoints: new Uint8Array(joined(shapes.points)),
  };
  return indexStreets(edges, setting);
}

export async function indexStreets(
  { offsets, heads, rows, shapeOffsets, shapePoints }: ShapedEdges,
  { directed, bothWays, vertices, coordinates }: Omit<Setting, 'shapes'>,
  islandSizes = islandsOfEdges({ directed, offsets, heads }),
): Promise<BuiltStreetIndex> {
  const vertexCount = offsets.length - 1;
  const edges = { directed, offsets, heads };
  const points = new Float64Array(2 * vertexCount);
  for (let position = 0, row = 0; position < vertexCount; position++, row += vertices.entries.length) {
    points[2 * position] = wrapDegrees(vertices.cells[row + coordinates.x]);
    points[2 * position + 1] = vertices.cells[row + coordinates.y];
  }
  const shapeNumberOf = (edge: number): number => (bothWays ? rows[edge] >> 1 : rows[edge]);
  const shapeOf = (edge: number): number[] => {
    const shape = shapeNumberOf(edge);
    return unpackShape(shapePoints, shapeOffsets[shape], shapeOffsets[shape + 1]);
  };
  const list = new StreetList({ ...edges, points, islandSizes, shapeNumberOf, shapeOf });
  await inTurns(vertexCount, (begin, end) => list.addFrom(begin, end));
  return { islandSizes, ...packStreets(list) };
}

export function islandsOfEdges(edges: EdgeLists): Uint16Array {
  return findIslands({ ...adjacencyOf(edges), vertexCount: edges.offsets.length - 1 });
}

function joined(pieces: readonly Piece[]): ArrayBuffer {
  const stream = streamOf(pieces);
  const bytes = new Uint8Array(stream.byteLength);
  let at = 0;
  for (const chunk of stream.chunks()) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes.buffer;
}

/** In one shard, and without weights. */
function adjacencyOf(edges: EdgeLists): Adjacency {
  const { offsets, heads } = edges.directed ? edges : atBothEnds(edges);
  return { shardShift: 31, offsets, shards: [{ targets: heads, weights: new Uint8Array(0) }] };
}

function atBothEnds({ offsets, heads }: EdgeLists): Pick<EdgeLists, 'offsets' | 'heads'> {
  const vertexCount = offsets.length - 1;
  // Each vertex's entry starts at the end of its arcs, and falls to their beginning as they are filled in.
  const starts = new Int32Array(vertexCount + 1);
  for (const head of heads) starts[head]++;
  for (let vertex = 0, total = 0; vertex < vertexCount; vertex++)
    starts[vertex] = total += starts[vertex] + offsets[vertex + 1] - offsets[vertex];
  const arcs = new Int32Array((starts[vertexCount] = 2 * heads.length));
  for (let vertex = 0; vertex < vertexCount; vertex++)
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      arcs[--starts[vertex]] = heads[edge];
      arcs[--starts[heads[edge]]] = vertex;
    }
  return { offsets: starts, heads: arcs };
}
