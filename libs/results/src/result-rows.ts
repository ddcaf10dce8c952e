/** A search's result as rows in vertex order. Ranges of rows are formatted apart, so workers can share them. */
import type { Graph, Tree } from '@eic/graph';
import { tsvId, writeId } from './id-text.js';
import { LONGEST_NUMBER, TextBuffer } from './text-buffer.js';

export const RESULT_FORMATS = ['tsv', 'none'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

export interface RowRange {
  begin: number;
  end: number;
  /** The position of the source, where rows have a column for it. */
  source?: number;
  /** Reused if it is large enough. */
  buffer: Uint8Array;
}

const TAB = 0x09;
const LF = 0x0a;
const INF = Buffer.from('inf');
const ROW_ROOM = 4 * LONGEST_NUMBER + 64;
const BATCH = 512;

export function resultHeader(withSource: boolean): Uint8Array {
  return Buffer.from(`${withSource ? 'source\t' : ''}vertex\tdistance\tparent\n`);
}

export function formatResultRows(
  graph: Graph,
  tree: Tree,
  { begin, end, source, buffer }: RowRange,
): Uint8Array {
  const { ids } = graph;
  const text = new TextBuffer(buffer);
  const distances = new Float64Array(BATCH);
  const parents = new Int32Array(BATCH);
  for (let start = begin; start < end; start += BATCH) {
    const count = Math.min(BATCH, end - start);
    gatherRows(graph, tree, start, distances.subarray(0, count), parents);
    for (let row = 0; row < count; row++) {
      text.reserve(ROW_ROOM);
      if (source !== undefined) {
        writeId(text, ids, source, tsvId, ROW_ROOM);
        text.byte(TAB);
      }
      writeId(text, ids, start + row, tsvId, ROW_ROOM);
      text.byte(TAB);
      if (distances[row] < Infinity) text.number(distances[row]);
      else text.raw(INF);
      text.byte(TAB);
      if (distances[row] < Infinity) writeId(text, ids, parents[row], tsvId, ROW_ROOM);
      text.byte(LF);
    }
  }
  return text.bytes.subarray(0, text.length);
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
