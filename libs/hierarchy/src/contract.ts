/**
 * Eliminates vertices of low degree in rounds. No two vertices of a round are neighbours, so a round is one
 * pass over the graph, and a search can sweep it on all workers.
 */
import { setImmediate } from 'node:timers/promises';
import type { CsrArrays } from '@eic/core';
import { allocate } from '@eic/native';
import type { ArrayAllocator } from '@eic/native';
import { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT } from './layout.js';
import { GONE, OverlayGraph } from './overlay-graph.js';

/** Degrees that may go: at first, once it pays to look for detours, and at last. */
const UP_DEGREE = { first: 2, detours: 4, last: 8 };
/** The share of the vertices that makes a round worth another with the same degrees. */
const FRUITFUL_SHARE = { early: 0.15, last: 0.05 };
/** Shortcuts stop piling up at a vertex of this degree. */
const CROWDED = 32;
/** Two weights below this add up to an int32. */
const HEAVY = 2 ** 30;
/** Arcs and climbs that there is room for, as multiples of the graph's arcs. */
const ROOM = { arcs: 1.5, upwardArcs: 1.5 };

const FREE = 0;
const STAYS = 1;

/** All numbers are still those of the rows that were given. */
export interface Contraction {
  core: OverlayGraph;
  /** The core, then the eliminated vertices from the last to the first. */
  order: Int32Array;
  levelBlocks: Int32Array;
  upwardArcs: Int32Array;
}

/** The weights must be integers that an int32 holds. */
export async function contract(rows: CsrArrays, arena: ArrayAllocator): Promise<Contraction> {
  const count = rows.offsets.length - 1;
  const room = Math.ceil(ROOM.arcs * rows.targets.length);
  let [graph, next] = [new OverlayGraph(arena, count, room), new OverlayGraph(arena, count, room)];
  const log = new Log(
    count,
    arena.array(Int32Array, Math.ceil(ROOM.upwardArcs * rows.targets.length) * UP_ARC_WORDS),
  );
  const fates = allocate(Int32Array, count);
  graph.load(rows);
  for (let round = 0, upDegree = UP_DEGREE.first; upDegree <= UP_DEGREE.last && graph.count > 0; round++) {
    const budget = { arcs: room - graph.arcCount, upwardArcs: log.room };
    fates.fill(FREE, 0, graph.count);
    for (let degree = 0; degree <= upDegree; degree++) {
      log.addLevelBlock(graph, choose(graph, degree, fates, budget, log.chosen), degree, round);
    }
    for (let vertex = 0, kept = 0; vertex < graph.count; vertex++)
      if (fates[vertex] !== GONE) fates[vertex] = kept++;
    next.addShortcuts(graph, fates);
    if (upDegree >= UP_DEGREE.detours) next.pruneByWitness(fates);
    const share = 1 - next.count / graph.count;
    if (share < FRUITFUL_SHARE[upDegree < UP_DEGREE.last ? 'early' : 'last']) upDegree++;
    [graph, next] = [next, graph];
    // Signals are only heard between turns of the event loop.
    await setImmediate();
  }
  return log.finish(graph);
}

/** Lists the vertices of one degree that can go, and returns how many they are. Their neighbours must stay. */
function choose(
  graph: OverlayGraph,
  degree: number,
  fates: Int32Array,
  budget: { arcs: number; upwardArcs: number },
  chosen: Int32Array,
): number {
  const { offsets, arcs, count } = graph;
  const growth = Math.max(0, degree * (degree - 3));
  const most = Math.min(
    growth > 0 ? budget.arcs / growth : count,
    degree > 0 ? budget.upwardArcs / degree : count,
  );
  let size = 0;
  for (let vertex = 0; vertex < count && size + 1 <= most; vertex++) {
    const end = offsets[vertex + 1];
    if (end - offsets[vertex] !== degree * UP_ARC_WORDS || fates[vertex] !== FREE || !mayGo(graph, vertex))
      continue;
    fates[vertex] = GONE;
    chosen[size++] = vertex;
    for (let at = offsets[vertex]; at < end; at += UP_ARC_WORDS) fates[arcs[at + UP_TARGET]] = STAYS;
  }
  budget.arcs -= size * growth;
  budget.upwardArcs -= size * degree;
  return size;
}

/** Zero weights stay in the core, where the search's own order keeps parents from forming a cycle. */
function mayGo(graph: OverlayGraph, vertex: number): boolean {
  const { offsets, arcs } = graph;
  const addsArcs = graph.degreeOf(vertex) > 2;
  for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += UP_ARC_WORDS) {
    const weight = arcs[at + UP_WEIGHT];
    if (weight === 0 || weight >= HEAVY) return false;
    if (addsArcs && graph.degreeOf(arcs[at + UP_TARGET]) >= CROWDED) return false;
  }
  return true;
}

/** What has been eliminated. It is filled from the back, since a search sweeps it in reverse. */
class Log {
  readonly chosen: Int32Array;
  private readonly order: Int32Array;
  private readonly levelBlocks: number[] = [];
  private firstVertex: number;
  private firstWord: number;

  constructor(
    vertexCount: number,
    private readonly upwardArcs: Int32Array,
  ) {
    this.chosen = allocate(Int32Array, vertexCount);
    this.order = allocate(Int32Array, vertexCount);
    this.firstVertex = vertexCount;
    this.firstWord = upwardArcs.length;
  }

  get room(): number {
    return this.firstWord / UP_ARC_WORDS;
  }

  addLevelBlock(
    { names, offsets, arcs }: OverlayGraph,
    count: number,
    upDegree: number,
    round: number,
  ): void {
    if (count === 0) return;
    const { chosen, order, upwardArcs } = this;
    this.levelBlocks.unshift(count, upDegree, round);
    this.firstVertex -= count;
    this.firstWord -= count * upDegree * UP_ARC_WORDS;
    for (let index = 0, to = this.firstWord; index < count; index++) {
      const vertex = chosen[index];
      order[this.firstVertex + index] = names[vertex];
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += UP_ARC_WORDS, to += UP_ARC_WORDS) {
        upwardArcs[to + UP_TARGET] = names[arcs[at + UP_TARGET]];
        upwardArcs[to + UP_WEIGHT] = arcs[at + UP_WEIGHT];
        upwardArcs[to + UP_FIRST_HOP] = arcs[at + UP_FIRST_HOP];
      }
    }
  }

  finish(core: OverlayGraph): Contraction {
    const { order } = this;
    order.set(core.names.subarray(0, core.count));
    return {
      core,
      order,
      levelBlocks: Int32Array.from(this.levelBlocks),
      upwardArcs: this.upwardArcs.subarray(this.firstWord),
    };
  }
}
