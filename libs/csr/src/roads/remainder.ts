/** The graph that is left between two rounds of elimination. Its arcs have the words of a climb. */
import { CLIMB_HOP, CLIMB_TARGET, CLIMB_WEIGHT, CLIMB_WORDS } from '@eic/graph';
import type { Arena } from '../arena.js';
import type { Rows } from './rows.js';

/** In place of a new number, for a vertex that the round eliminates. */
export const GONE = -1;
const DETOUR = -1;

export class Remainder {
  count = 0;
  /** The number that each vertex had before the first round. Hops are such numbers too; targets are not. */
  readonly names: Int32Array;
  /** In words. */
  readonly offsets: Int32Array;
  readonly arcs: Int32Array;

  constructor(arena: Arena, vertexCount: number, mostArcs: number) {
    this.names = arena.array(Int32Array, vertexCount);
    this.offsets = arena.array(Int32Array, vertexCount + 1);
    this.arcs = arena.array(Int32Array, mostArcs * CLIMB_WORDS);
  }

  get arcCount(): number {
    return this.offsets[this.count] / CLIMB_WORDS;
  }

  degreeOf(vertex: number): number {
    return ((this.offsets[vertex + 1] - this.offsets[vertex]) / CLIMB_WORDS) | 0;
  }

  load(rows: Rows): void {
    const { names, offsets, arcs } = this;
    const { targets, weights } = rows;
    this.count = rows.offsets.length - 1;
    for (let vertex = 0; vertex < this.count; vertex++) {
      names[vertex] = vertex;
      offsets[vertex + 1] = rows.offsets[vertex + 1] * CLIMB_WORDS;
    }
    for (let arc = 0, at = 0; arc < targets.length; arc++, at += CLIMB_WORDS) {
      arcs[at + CLIMB_TARGET] = arcs[at + CLIMB_HOP] = targets[arc];
      arcs[at + CLIMB_WEIGHT] = weights[arc];
    }
  }

  /** Becomes `from` without the vertices that are GONE, and with a shortcut for each way across one. */
  bypass(from: Remainder, newNumber: Int32Array): void {
    const { offsets, arcs, count } = from;
    let kept = 0;
    for (let vertex = 0, end = 0; vertex < count; vertex++) {
      if (newNumber[vertex] === GONE) continue;
      const begin = end;
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += CLIMB_WORDS) {
        const next = arcs[at + CLIMB_TARGET];
        const weight = arcs[at + CLIMB_WEIGHT];
        const hop = arcs[at + CLIMB_HOP];
        if (newNumber[next] !== GONE) {
          end = this.offer(begin, end, newNumber[next], weight, hop);
          continue;
        }
        for (let on = offsets[next]; on < offsets[next + 1]; on += CLIMB_WORDS) {
          const beyond = arcs[on + CLIMB_TARGET];
          if (beyond === vertex) continue;
          end = this.offer(begin, end, newNumber[beyond], weight + arcs[on + CLIMB_WEIGHT], hop);
        }
      }
      this.names[kept] = from.names[vertex];
      this.offsets[++kept] = end;
    }
    this.count = kept;
  }

  /** Drops each arc that a path of two arcs beats. `slots` is scratch space, a word a vertex. */
  dropDetours(slots: Int32Array): void {
    const { offsets, arcs, count } = this;
    slots.fill(-1, 0, count);
    for (let vertex = 0; vertex < count; vertex++) {
      const begin = offsets[vertex];
      const end = offsets[vertex + 1];
      for (let at = begin; at < end; at += CLIMB_WORDS) slots[arcs[at + CLIMB_TARGET]] = at;
      for (let at = begin; at < end; at += CLIMB_WORDS) {
        const next = arcs[at + CLIMB_TARGET];
        for (let on = offsets[next]; on < offsets[next + 1]; on += CLIMB_WORDS) {
          const direct = slots[arcs[on + CLIMB_TARGET]];
          if (
            direct >= begin &&
            arcs[at + CLIMB_WEIGHT] + arcs[on + CLIMB_WEIGHT] < arcs[direct + CLIMB_WEIGHT]
          ) {
            // Only marked: both ends of an edge must see the same paths.
            arcs[direct + CLIMB_HOP] = DETOUR;
          }
        }
      }
    }
    for (let vertex = 0, at = 0, end = 0; vertex < count; vertex++) {
      for (; at < offsets[vertex + 1]; at += CLIMB_WORDS) {
        if (arcs[at + CLIMB_HOP] === DETOUR) continue;
        for (let word = 0; word < CLIMB_WORDS; word++) arcs[end++] = arcs[at + word];
      }
      offsets[vertex + 1] = end;
    }
  }

  /** Adds an arc to the row under way, unless the row has a lighter one to that target. Returns the row's end. */
  private offer(begin: number, end: number, target: number, weight: number, hop: number): number {
    const { arcs } = this;
    let at = begin;
    while (at < end && arcs[at + CLIMB_TARGET] !== target) at += CLIMB_WORDS;
    if (at < end && arcs[at + CLIMB_WEIGHT] <= weight) return end;
    arcs[at + CLIMB_TARGET] = target;
    arcs[at + CLIMB_WEIGHT] = weight;
    arcs[at + CLIMB_HOP] = hop;
    return at < end ? end : end + CLIMB_WORDS;
  }
}
