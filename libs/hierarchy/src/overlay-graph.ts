/** The graph that is left between two rounds of elimination. Its arcs have the words of a climb. */
import type { CsrArrays } from '@eic/core';
import type { ArrayAllocator } from '@eic/native';
import { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT } from './layout.js';

/** In place of a new number, for a vertex that the round eliminates. */
export const GONE = -1;
const DETOUR = -1;

export class OverlayGraph {
  count = 0;
  /** The number that each vertex had before the first round. Hops are such numbers too; targets are not. */
  readonly names: Int32Array;
  /** In words. */
  readonly offsets: Int32Array;
  readonly arcs: Int32Array;

  constructor(arena: ArrayAllocator, vertexCount: number, maxArcs: number) {
    this.names = arena.array(Int32Array, vertexCount);
    this.offsets = arena.array(Int32Array, vertexCount + 1);
    this.arcs = arena.array(Int32Array, maxArcs * UP_ARC_WORDS);
  }

  get arcCount(): number {
    return this.offsets[this.count] / UP_ARC_WORDS;
  }

  degreeOf(vertex: number): number {
    return ((this.offsets[vertex + 1] - this.offsets[vertex]) / UP_ARC_WORDS) | 0;
  }

  load(rows: CsrArrays): void {
    const { names, offsets, arcs } = this;
    const { targets, weights } = rows;
    this.count = rows.offsets.length - 1;
    for (let vertex = 0; vertex < this.count; vertex++) {
      names[vertex] = vertex;
      offsets[vertex + 1] = rows.offsets[vertex + 1] * UP_ARC_WORDS;
    }
    for (let arc = 0, at = 0; arc < targets.length; arc++, at += UP_ARC_WORDS) {
      arcs[at + UP_TARGET] = arcs[at + UP_FIRST_HOP] = targets[arc];
      arcs[at + UP_WEIGHT] = weights[arc];
    }
  }

  /** Becomes `from` without the vertices that are GONE, and with a shortcut for each way across one. */
  addShortcuts(from: OverlayGraph, newNumber: Int32Array): void {
    const { offsets, arcs, count } = from;
    let kept = 0;
    for (let vertex = 0, end = 0; vertex < count; vertex++) {
      if (newNumber[vertex] === GONE) continue;
      const begin = end;
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at += UP_ARC_WORDS) {
        const next = arcs[at + UP_TARGET];
        const weight = arcs[at + UP_WEIGHT];
        const hop = arcs[at + UP_FIRST_HOP];
        if (newNumber[next] !== GONE) {
          end = this.offer(begin, end, newNumber[next], weight, hop);
          continue;
        }
        for (let on = offsets[next]; on < offsets[next + 1]; on += UP_ARC_WORDS) {
          const beyond = arcs[on + UP_TARGET];
          if (beyond === vertex) continue;
          end = this.offer(begin, end, newNumber[beyond], weight + arcs[on + UP_WEIGHT], hop);
        }
      }
      this.names[kept] = from.names[vertex];
      this.offsets[++kept] = end;
    }
    this.count = kept;
  }

  /** Drops each arc that a path of two arcs beats. `slots` is scratch space, a word a vertex. */
  pruneByWitness(slots: Int32Array): void {
    const { offsets, arcs, count } = this;
    slots.fill(-1, 0, count);
    for (let vertex = 0; vertex < count; vertex++) {
      const begin = offsets[vertex];
      const end = offsets[vertex + 1];
      for (let at = begin; at < end; at += UP_ARC_WORDS) slots[arcs[at + UP_TARGET]] = at;
      for (let at = begin; at < end; at += UP_ARC_WORDS) {
        const next = arcs[at + UP_TARGET];
        for (let on = offsets[next]; on < offsets[next + 1]; on += UP_ARC_WORDS) {
          const direct = slots[arcs[on + UP_TARGET]];
          if (direct >= begin && arcs[at + UP_WEIGHT] + arcs[on + UP_WEIGHT] < arcs[direct + UP_WEIGHT]) {
            // Only marked: both ends of an edge must see the same paths.
            arcs[direct + UP_FIRST_HOP] = DETOUR;
          }
        }
      }
    }
    for (let vertex = 0, at = 0, end = 0; vertex < count; vertex++) {
      for (; at < offsets[vertex + 1]; at += UP_ARC_WORDS) {
        if (arcs[at + UP_FIRST_HOP] === DETOUR) continue;
        for (let word = 0; word < UP_ARC_WORDS; word++) arcs[end++] = arcs[at + word];
      }
      offsets[vertex + 1] = end;
    }
  }

  /** Adds an arc to the row under way, unless the row has a lighter one to that target. Returns the row's end. */
  private offer(begin: number, end: number, target: number, weight: number, hop: number): number {
    const { arcs } = this;
    let at = begin;
    while (at < end && arcs[at + UP_TARGET] !== target) at += UP_ARC_WORDS;
    if (at < end && arcs[at + UP_WEIGHT] <= weight) return end;
    arcs[at + UP_TARGET] = target;
    arcs[at + UP_WEIGHT] = weight;
    arcs[at + UP_FIRST_HOP] = hop;
    return at < end ? end : end + UP_ARC_WORDS;
  }
}
