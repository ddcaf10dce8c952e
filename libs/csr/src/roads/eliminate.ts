/**
 * Eliminates vertices of low degree in rounds. No two vertices of a round are neighbours, so a round is one
 * pass over the graph, and a search can sweep it on all workers.
 */
import { setImmediate } from 'node:timers/promises';
import { CLIMB_HOP, CLIMB_TARGET, CLIMB_WEIGHT, CLIMB_WORDS } from '@eic/graph';
import { allocate } from '@eic/native';
import type { Arena } from '../arena.js';
import { GONE, Remainder } from './remainder.js';
import type { Rows } from './rows.js';

/** Degrees that may go: at first, once it pays to look for detours, and at last. */
const ARITY = { first: 2, detours: 4, last: 8 };
/** The share of the vertices that makes a round worth another with the same degrees. */
const FRUITFUL_SHARE = { early: 0.15, last: 0.05 };
/** Shortcuts stop piling up at a vertex of this degree. */
const CROWDED = 32;
/** Two weights below this add up to an int32. */
const HEAVY = 2 ** 30;
/** Arcs and climbs that there is room for, as multiples of the graph's arcs. */
const ROOM = { arcs: 1.5, climbs: 1.5 };

const FREE = 0;
const STAYS = 1;

/** All numbers are still those of the rows that were given. */
export interface Elimination {
  core: Remainder;
  /** The core, then the eliminated vertices from the last to the first. */
  order: Int32Array;
  tiers: Int32Array;
  climbs: Int32Array;
}

/** The weights must be integers that an int32 holds. */
export async function eliminate(rows: Rows, arena: Arena): Promise<Elimination> {
  const count = rows.offsets.length - 1;
  const room = Math.ceil(ROOM.arcs * rows.targets.length);
  let [graph, next] = [new Remainder(arena, count, room), new Remainder(arena, count, room)];
  const log = new Log(
    count,
    arena.array(Int32Array, Math.ceil(ROOM.climbs * rows.targets.length) * CLIMB_WORDS),
  );
  const fates = allocate(Int32Array, count);
  graph.load(rows);
  for (let round = 0, arity = ARITY.first; arity <= ARITY.last && graph.count > 0; round++) {
    const budget = { arcs: room - graph.arcCount, climbs: log.room };
    fates.fill(FREE, 0, graph.count);
    for (let degree = 0; degree <= arity; degree++) {
      log.addTier(graph, choose(graph, degree, fates, budget, log.chosen), degree, round);
    }
    for (let vertex = 0, kept = 0; vertex < graph.count; vertex++)
      if (fates[vertex] !== GONE) fates[vertex] = kept++;
    next.bypass(graph, fates);
    if (arity >= ARITY.detours) next.dropDetours(fates);
    const share = 1 - next.count / graph.count;
    if (share < FRUITFUL_SHARE[arity < ARITY.last ? 'early' : 'last']) arity++;
    [graph, next] = [next, graph];
    // Signals are only heard between turns of the event loop.
    await setImmediate();
  }
  return log.finish(graph);
}

/** Lists the vertices of one degree that can go, and returns how many they are. Their neighbours must stay. */
function choose(
  graph: Remainder,
  degree: number,
  fates: Int32Array,
  budget: { arcs: number; climbs: number },
  chosen: Int32Array,
): number {
  const { offsets, arcs, count } = graph;
  const growth = Math.max(0, degree * (degree - 3));
  const most = Math.min(
    growth > 0 ? budget.arcs / growth : count,
    degree > 0 ? budget.climbs / degree : count,
  );
  let size = 0;
  for (let vertex = 0; vertex < count && size + 1 <= most; vertex++) {
    const end = offsets[vertex + 1];
    if (end - offsets[vertex] !== degree * CLIMB_WORDS || fates[vertex] !== FREE || !mayGo(graph, vertex))
      continue;
    fates[vertex] = GONE;
    chosen[size++] = vertex;
    for (let at = offsets[vertex]; at < end; at += CLIMB_WORDS) fates[arcs[at + CLIMB_TARGET]] = STAYS;
  }
  budget.arcs -= size * growth;
  budget.climbs -= size * degree;
  return size;
}

/** Zero weights stay in the core, where the search's own order keeps parents from forming a cycle. */
function mayGo(graph: Remainder, vertex: number): boolean {
  const { offsets, arcs } = graph;
  const addsArcs = graph.degreeOf(vertex) > 2;
  for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += CLIMB_WORDS) {
    const weight = arcs[at + CLIMB_WEIGHT];
    if (weight === 0 || weight >= HEAVY) return false;
    if (addsArcs && graph.degreeOf(arcs[at + CLIMB_TARGET]) >= CROWDED) return false;
  }
  return true;
}

/** What has been eliminated. It is filled from the back, since a search sweeps it in reverse. */
class Log {
  readonly chosen: Int32Array;
  private readonly order: Int32Array;
  private readonly tiers: number[] = [];
  private firstVertex: number;
  private firstWord: number;

  constructor(
    vertexCount: number,
    private readonly climbs: Int32Array,
  ) {
    this.chosen = allocate(Int32Array, vertexCount);
    this.order = allocate(Int32Array, vertexCount);
    this.firstVertex = vertexCount;
    this.firstWord = climbs.length;
  }

  get room(): number {
    return this.firstWord / CLIMB_WORDS;
  }

  addTier({ names, offsets, arcs }: Remainder, count: number, arity: number, round: number): void {
    if (count === 0) return;
    const { chosen, order, climbs } = this;
    this.tiers.unshift(count, arity, round);
    this.firstVertex -= count;
    this.firstWord -= count * arity * CLIMB_WORDS;
    for (let index = 0, to = this.firstWord; index < count; index++) {
      const vertex = chosen[index];
      order[this.firstVertex + index] = names[vertex];
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += CLIMB_WORDS, to += CLIMB_WORDS) {
        climbs[to + CLIMB_TARGET] = names[arcs[at + CLIMB_TARGET]];
        climbs[to + CLIMB_WEIGHT] = arcs[at + CLIMB_WEIGHT];
        climbs[to + CLIMB_HOP] = arcs[at + CLIMB_HOP];
      }
    }
  }

  finish(core: Remainder): Elimination {
    const { order } = this;
    order.set(core.names.subarray(0, core.count));
    return { core, order, tiers: Int32Array.from(this.tiers), climbs: this.climbs.subarray(this.firstWord) };
  }
}
