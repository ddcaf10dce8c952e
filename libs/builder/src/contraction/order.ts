/**
 * Numbers the vertices for the sweep. The map is cut into nested cells.
 * A vertex belongs to the smallest cell that holds it and everything below it, and so depends on no other cell of
 * that size. Cells of one size are a stage.
 */
import { knobs, sortByKey } from '@eic/graph';
import type { ArrayAllocator, CsrArrays, Hierarchy } from '@eic/graph';
import type { Rounds } from './contract.js';
import type { RetiredArcs } from './shortcuts.js';

/** The distances and arcs of the smallest cell fit a core's own cache. */
const CELL_SHIFT = 13;
/** A cell has 2 to this power of the next smaller ones. */
const STAGE_SHIFT = 2;
/** Within a round, vertices are grouped by their number of arcs up to this one, so that a sweep's loops are predictable. */
const MAX_GROUPED_DEGREE = 15;

export interface SweepOrder extends Pick<Hierarchy, 'tileStarts' | 'stageStarts'> {
  /** The old number of each vertex, by its new one. */
  order: Int32Array;
  numberOf: Int32Array;
}

export function orderForSweep(
  graph: CsrArrays,
  contraction: Rounds,
  degrees: Int32Array,
  arrays: ArrayAllocator,
): SweepOrder {
  const { roundOf, roundCount } = contraction;
  const { length: count } = roundOf;
  const [numberOf, byRound, order] = [0, 1, 2].map(() => arrays.array(Int32Array, count));
  const cellShift = knobs.cellShift ?? CELL_SHIFT;
  const ranks = rankByCell(graph, cellShift, arrays);
  const keys = findSpreads(contraction, ranks, arrays.array(Int32Array, count));
  const { firstTiles, tileOf } = planTiles(count, cellShift);
  for (let name = 0; name < count; name++) {
    order[name] = name;
    numberOf[name] =
      (roundCount - roundOf[name]) * (MAX_GROUPED_DEGREE + 1) + Math.min(degrees[name], MAX_GROUPED_DEGREE);
    keys[name] = roundOf[name] === roundCount ? 0 : tileOf(ranks[name], keys[name]);
  }
  sortByKey(order, numberOf, (roundCount + 1) * (MAX_GROUPED_DEGREE + 1), byRound);
  const ends = sortByKey(byRound, keys, firstTiles[firstTiles.length - 1], order);
  for (let vertex = 0; vertex < count; vertex++) numberOf[order[vertex]] = vertex;

  // Empty tiles and stages are left out.
  const tileStarts = [...new Set(ends)];
  const stageStarts = new Set(firstTiles.map((tile) => tileStarts.indexOf(ends[tile - 1])));
  return {
    order,
    numberOf,
    tileStarts: Int32Array.from(tileStarts),
    stageStarts: Int32Array.from(stageStarts),
  };
}

/** For each vertex, the bits in which the rank of any vertex below it differs from its own. */
function findSpreads(
  { outgoing, incoming = [] }: Rounds,
  ranks: Int32Array,
  spreads: Int32Array,
): Int32Array {
  const passOn = ({ tails, heads }: RetiredArcs): void => {
    for (let arc = 0; arc < tails.length; arc++)
      spreads[heads[arc]] |= spreads[tails[arc]] | (ranks[tails[arc]] ^ ranks[heads[arc]]);
  };
  outgoing.forEach((arcs, round) => [arcs, incoming[round] ?? []].flat().forEach(passOn));
  return spreads;
}

/** Tile 0 is the core, and the stages follow from the largest cells to the smallest. */
function planTiles(
  count: number,
  cellShift: number,
): { firstTiles: number[]; tileOf: (rank: number, spread: number) => number } {
  const shifts = [cellShift];
  while (2 ** shifts[0] < count) shifts.unshift(shifts[0] + STAGE_SHIFT);
  const firstTiles = [1];
  for (const shift of shifts)
    firstTiles.push(firstTiles[firstTiles.length - 1] + Math.ceil(count / 2 ** shift));
  return {
    firstTiles,
    tileOf(rank, spread) {
      let stage = shifts.length - 1;
      while (spread >>> shifts[stage] !== 0) stage--;
      return firstTiles[stage] + (rank >>> shifts[stage]);
    },
  };
}

/**
 * Cuts a map into nested cells by recursive bisection. A breadth-first search from the rim of a cell lists its vertices,
 * and the first so many are one half. The cuts are not the smallest, but a level costs only one pass.
 */

/** Gives each vertex a rank. The ranks that agree above any bit from `cellShift` up are a cell. */
export function rankByCell(
  { offsets, targets }: CsrArrays,
  cellShift: number,
  arrays: ArrayAllocator,
): Int32Array {
  const count = offsets.length - 1;
  const [ranks, listed, queue] = [0, 1, 2].map(() => arrays.array(Int32Array, count));
  for (let vertex = 0; vertex < count; vertex++) ranks[vertex] = listed[vertex] = vertex;

  function reorderCell(begin: number, end: number): void {
    const VISITED = -1;
    // The last vertex of an earlier search lies on the rim.
    for (let head = begin, tail = begin, next = end - 1; tail < end; next--) {
      if (ranks[listed[next]] === VISITED) continue;
      ranks[(queue[tail++] = listed[next])] = VISITED;
      for (; head < tail; head++) {
        for (let arc = offsets[queue[head]], rowEnd = offsets[queue[head] + 1]; arc < rowEnd; arc++) {
          const rank = ranks[targets[arc]];
          if (rank >= begin && rank < end) ranks[(queue[tail++] = targets[arc])] = VISITED;
        }
      }
    }
    for (let rank = begin; rank < end; rank++) ranks[(listed[rank] = queue[rank])] = rank;
  }

  for (let shift = Math.ceil(Math.log2(count)); shift > cellShift; shift--) {
    for (let begin = 0; begin + 2 ** (shift - 1) < count; begin += 2 ** shift)
      reorderCell(begin, Math.min(count, begin + 2 ** shift));
  }
  return ranks;
}
