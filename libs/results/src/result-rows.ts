/** A search's result as rows in vertex order. Ranges of rows are formatted apart, so workers can share them. */
import type { Graph, Tree, VertexIds } from '@eic/graph';
import { bytesOf } from '@eic/native';
import { csvId, jsonId, plainId, tsvId, writeId } from './id-text.js';
import type { IdEncoder } from './id-text.js';
import type { RowFormat } from './result-formats.js';
import { LONGEST_NUMBER, TextBuffer } from './text-buffer.js';

export interface RowLayout {
  format: RowFormat;
  /** The position of the source, where rows have a column for it. */
  source?: number;
}

export interface RowRange extends RowLayout {
  begin: number;
  end: number;
  /** Reused if it is large enough. */
  buffer: Uint8Array;
}

/** The rows from position `start` on, one for each distance. */
interface Rows {
  ids: VertexIds;
  source?: number;
  start: number;
  distances: Float64Array;
  parents: Int32Array;
}

type RowWriter = (text: TextBuffer, rows: Rows) => void;

const TAB = 0x09;
const LF = 0x0a;
const SPACE = 0x20;
const COMMA = 0x2c;
const INF = Buffer.from('inf');
const INFINITY = Buffer.from('infinity');
const ROW_ROOM = 4 * LONGEST_NUMBER + 64;
const BATCH = 512;

const JSON_PARTS = {
  source: Buffer.from('{"source":"'),
  vertexAfterSource: Buffer.from('","vertex":"'),
  vertex: Buffer.from('{"vertex":"'),
  distance: Buffer.from('","distance":'),
  parent: Buffer.from(',"parent":"'),
  end: Buffer.from('"}\n'),
  unreachable: Buffer.from('null,"parent":null}\n'),
};

const ROW_WRITERS: Record<RowFormat, RowWriter> = {
  tsv: (text, rows) => writeDelimited(text, rows, TAB, tsvId),
  csv: (text, rows) => writeDelimited(text, rows, COMMA, csvId),
  ndjson: writeJson,
  graphalytics: writeGraphalytics,
  npy: (text, { distances }) => text.block(bytesOf(distances)),
};

export function formatResultRows(
  graph: Graph,
  tree: Tree,
  { format, begin, end, source, buffer }: RowRange,
): Uint8Array {
  const text = new TextBuffer(buffer);
  const room = new Float64Array(BATCH);
  const parents = new Int32Array(BATCH);
  for (let start = begin; start < end; start += BATCH) {
    const distances = room.subarray(0, Math.min(BATCH, end - start));
    gatherRows(graph, tree, start, distances, parents);
    ROW_WRITERS[format](text, { ids: graph.ids, source, start, distances, parents });
  }
  return text.bytes.subarray(0, text.length);
}

function writeDelimited(text: TextBuffer, rows: Rows, delimiter: number, encode: IdEncoder): void {
  const { ids, source, start, distances, parents } = rows;
  for (let row = 0; row < distances.length; row++) {
    text.reserve(ROW_ROOM);
    if (source !== undefined) {
      writeId(text, ids, source, encode, ROW_ROOM);
      text.byte(delimiter);
    }
    writeId(text, ids, start + row, encode, ROW_ROOM);
    text.byte(delimiter);
    if (distances[row] < Infinity) text.number(distances[row]);
    else text.raw(INF);
    text.byte(delimiter);
    if (distances[row] < Infinity) writeId(text, ids, parents[row], encode, ROW_ROOM);
    text.byte(LF);
  }
}

/** Ids are strings, because most readers of JSON would round a 64-bit number. */
function writeJson(text: TextBuffer, { ids, source, start, distances, parents }: Rows): void {
  for (let row = 0; row < distances.length; row++) {
    text.reserve(ROW_ROOM);
    if (source !== undefined) {
      text.raw(JSON_PARTS.source);
      writeId(text, ids, source, jsonId, ROW_ROOM);
    }
    text.raw(source === undefined ? JSON_PARTS.vertex : JSON_PARTS.vertexAfterSource);
    writeId(text, ids, start + row, jsonId, ROW_ROOM);
    text.raw(JSON_PARTS.distance);
    if (distances[row] < Infinity) {
      text.number(distances[row]);
      text.raw(JSON_PARTS.parent);
      writeId(text, ids, parents[row], jsonId, ROW_ROOM);
      text.raw(JSON_PARTS.end);
    } else {
      text.raw(JSON_PARTS.unreachable);
    }
  }
}

function writeGraphalytics(text: TextBuffer, { ids, start, distances }: Rows): void {
  for (let row = 0; row < distances.length; row++) {
    text.reserve(ROW_ROOM);
    writeId(text, ids, start + row, plainId, ROW_ROOM);
    text.byte(SPACE);
    if (distances[row] < Infinity) text.number(distances[row]);
    else text.raw(INFINITY);
    text.byte(LF);
  }
}

/** From internal numbers to positions, in loops of their own so that the cache misses overlap. */
export function gatherRows(
  graph: Graph,
  tree: Tree,
  start: number,
  distances: Float64Array,
  parents: Int32Array,
): void {
  const { vertexAt, positionOf } = graph;
  const { distances: treeDistances, parents: treeParents } = tree;
  for (let row = 0; row < distances.length; row++) {
    const vertex = vertexAt[start + row];
    distances[row] = treeDistances[vertex];
    parents[row] = treeParents[vertex];
  }
  for (let row = 0; row < distances.length; row++) {
    parents[row] = distances[row] < Infinity ? positionOf[parents[row]] : -1;
  }
}
