/**
 * From an edge's two ends to its row. It is built apart from the graph's own arcs, so that it holds whatever the search
 * does with them: the edges are dealt out to ranges of first ends that fit the budget, and each range is grouped in memory.
 */
import { ensureCapacity, reinterpret, textKeyLength, textKeyStart } from '@eic/graph';
import type { IdLookup } from '@eic/graph';
import { createPieceReader } from '@eic/readers';
import type { HeldEdges, Piece, Spool } from '@eic/readers';
import { inTurns, withTurns } from './turns.js';

/** A record is four float64. */
const [TAIL, HEAD, ROW, WEIGHT, FIELDS] = [0, 1, 2, 3, 4];
/** Of an edge while its range is grouped: a head, a row and a weight, and then the head and the row that stay. */
const EDGE_BYTES = 24;

export interface EdgeIndex {
  /** By position. An undirected edge is listed at its earlier end. */
  offsets: Int32Array;
  heads: Piece[];
  rows: Piece[];
}

interface Setting {
  lookup: IdLookup;
  vertexCount: number;
  directed: boolean;
  spool: Spool;
  memoryBytes: number;
}

export async function buildEdgeIndex(edges: HeldEdges, setting: Setting): Promise<EdgeIndex> {
  const { vertexCount, spool } = setting;
  const degrees = new Int32Array(vertexCount);
  const records = await toRecords(edges, setting, degrees);
  const starts = planRanges(degrees, setting.memoryBytes / EDGE_BYTES);
  const ranges = starts.length > 1 ? await deal(records, starts, setting) : [records];
  const index: EdgeIndex = { offsets: new Int32Array(vertexCount + 1), heads: [], rows: [] };
  const bestAt = new Int32Array(vertexCount).fill(-1);
  const degreesOf = (range: number): Int32Array => degrees.subarray(starts[range], starts[range + 1]);
  const room = createRoom(
    Math.max(...ranges.map((_, range) => degreesOf(range).reduce((sum, degree) => sum + degree, 0))),
  );
  for (const [range, pieces] of ranges.entries()) {
    const ends = await groupByTail(pieces, degreesOf(range), starts[range], room);
    const grouped = { first: starts[range], ends, ...room };
    await inTurns(ends.length, (begin, end) => keepLightest(grouped, [begin, end], bestAt, index, spool));
  }
  return index;
}

async function toRecords(
  edges: HeldEdges,
  { lookup, directed, spool }: Setting,
  degrees: Int32Array,
): Promise<Piece[]> {
  const pieces: Piece[] = [];
  let records = new Float64Array(0);
  for await (const { count, ends, weights, rows = new Int32Array(0), text } of withTurns(edges.batches())) {
    const positionOf = (key: number): number =>
      key >= 0
        ? lookup.findInteger(key)
        : lookup.findText(text, textKeyStart(key), textKeyStart(key) + textKeyLength(key));
    records = ensureCapacity(records, FIELDS * count);
    let at = 0;
    for (let edge = 0; edge < count; edge++) {
      const from = positionOf(ends[2 * edge]);
      const to = positionOf(ends[2 * edge + 1]);
      if (from === to) continue;
      const tail = directed || from < to ? from : to;
      records[at + TAIL] = tail;
      records[at + HEAD] = from + to - tail;
      records[at + ROW] = rows[edge];
      records[at + WEIGHT] = weights[edge];
      degrees[tail]++;
      at += FIELDS;
    }
    pieces.push(spool.put(records.subarray(0, at)));
  }
  return pieces;
}

/** The first position of each range. */
function planRanges(degrees: Int32Array, maxEdges: number): Int32Array {
  const starts = [0];
  for (let position = 0, edges = 0; position < degrees.length; edges += degrees[position++]) {
    if (edges === 0 || edges + degrees[position] <= maxEdges) continue;
    starts.push(position);
    edges = 0;
  }
  return Int32Array.from(starts);
}

async function deal(
  pieces: readonly Piece[],
  starts: Int32Array,
  { vertexCount, spool }: Setting,
): Promise<Piece[][]> {
  const ranges = Array.from(starts, (): Piece[] => []);
  const rangeOf = new Int32Array(vertexCount);
  starts.forEach((start, range) => rangeOf.fill(range, start, starts[range + 1]));
  const read = createPieceReader();
  let dealt = new Float64Array(0);
  for await (const piece of withTurns(pieces)) {
    const records = reinterpret(Float64Array, read(piece));
    dealt = ensureCapacity(dealt, records.length);
    const next = sortByRange(records, dealt, rangeOf, starts.length);
    const { scratch, offset } = spool.put(dealt.subarray(0, records.length));
    ranges.forEach((own, range) => {
      const begin = range === 0 ? 0 : next[range - 1];
      if (next[range] > begin)
        own.push({ scratch, offset: offset + 8 * begin, byteLength: 8 * (next[range] - begin) });
    });
  }
  return ranges;
}

/** Gives where each range ends in `sorted`. */
function sortByRange(
  records: Float64Array,
  sorted: Float64Array,
  rangeOf: Int32Array,
  rangeCount: number,
): Int32Array {
  const next = new Int32Array(rangeCount + 1);
  for (let at = 0; at < records.length; at += FIELDS) next[rangeOf[records[at + TAIL]] + 1] += FIELDS;
  for (let range = 0; range < rangeCount; range++) next[range + 1] += next[range];
  for (let at = 0; at < records.length; at += FIELDS) {
    const range = rangeOf[records[at + TAIL]];
    for (let field = 0; field < FIELDS; field++) sorted[next[range]++] = records[at + field];
  }
  return next;
}

/** One for all ranges, as the collector would free each range's too late for the budget. */
interface Room {
  heads: Int32Array;
  rows: Int32Array;
  weights: Float64Array;
  keptHeads: Int32Array;
  keptRows: Int32Array;
}

function createRoom(edges: number): Room {
  const [heads, rows, keptHeads, keptRows] = Array.from({ length: 4 }, () => new Int32Array(edges));
  return { heads, rows, weights: new Float64Array(edges), keptHeads, keptRows };
}

/** Gives where the edges of each vertex end. */
async function groupByTail(
  pieces: readonly Piece[],
  degrees: Int32Array,
  first: number,
  { heads, rows, weights }: Room,
): Promise<Int32Array> {
  let total = 0;
  const ends = degrees.map((degree) => (total += degree) - degree);
  const read = createPieceReader();
  for await (const piece of withTurns(pieces)) {
    const records = reinterpret(Float64Array, read(piece));
    for (let at = 0; at < records.length; at += FIELDS) {
      const edge = ends[records[at + TAIL] - first]++;
      heads[edge] = records[at + HEAD];
      rows[edge] = records[at + ROW];
      weights[edge] = records[at + WEIGHT];
    }
  }
  return ends;
}

/** Of parallel edges the lightest stays, and of those the first in the input. `bestAt` is all -1 before and after. */
function keepLightest(
  { first, ends, heads, rows, weights, keptHeads, keptRows }: Room & { first: number; ends: Int32Array },
  [begin, end]: [number, number],
  bestAt: Int32Array,
  index: EdgeIndex,
  spool: Spool,
): void {
  let kept = 0;
  for (let vertex = begin, edge = begin === 0 ? 0 : ends[begin - 1]; vertex < end; vertex++) {
    const start = kept;
    for (; edge < ends[vertex]; edge++) {
      const best = bestAt[heads[edge]];
      if (best < 0) keptHeads[kept++] = heads[edge];
      if (
        best < 0 ||
        weights[edge] < weights[best] ||
        (weights[edge] === weights[best] && rows[edge] < rows[best])
      )
        bestAt[heads[edge]] = edge;
    }
    if (kept - start > 1) keptHeads.subarray(start, kept).sort();
    for (let at = start; at < kept; at++) {
      keptRows[at] = rows[bestAt[keptHeads[at]]];
      bestAt[keptHeads[at]] = -1;
    }
    index.offsets[first + vertex + 1] = index.offsets[first + vertex] + kept - start;
  }
  for (let at = 0; at < kept; at += 1 << 18) {
    index.heads.push(spool.put(keptHeads.subarray(at, Math.min(kept, at + (1 << 18)))));
    index.rows.push(spool.put(keptRows.subarray(at, Math.min(kept, at + (1 << 18)))));
  }
}
