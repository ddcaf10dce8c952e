/**
 * Of the arcs that join the same two vertices, keeps the lightest; if the graph is directed, one each way. No
 * shortest path needs the others.
 *
 * The records come sorted by tail and target, so parallel arcs are adjacent and one scan compacts them in place.
 * That costs two sorts beforehand, and needs no hash set of edges. Each record says which way round the input gave
 * it, so the same scan counts the two-way pairs.
 */
import type { WeightType } from '@eic/core';
import { REVERSED, TAIL, TAIL_MASK, TARGET, recordWeights, recordWidth } from './arc-records.js';
import type { RecordRange } from './radix.js';

/** Counted once for each pair of vertices. */
export interface MergeCounts {
  /** Arcs that repeated another in the same direction. */
  duplicates: number;
  /** Pairs given in both directions. */
  twoWayPairs: number;
  /** Those of them whose directions had different weights. */
  unequalPairs: number;
}

/** Shortens a range in which parallel arcs are adjacent. Its tails count from `firstVertex`. */
export type Merger = (range: RecordRange, firstVertex: number) => void;

export function createMerger(
  words: Int32Array,
  weightType: WeightType,
  directed: boolean,
  counts: MergeCounts,
): Merger {
  const width = recordWidth(weightType);
  const { view, stride } = recordWeights(words, weightType);
  /** An undirected graph forgets which way round an arc was given. */
  const keptBits = directed ? -1 : ~REVERSED;

  function merge(range: RecordRange, firstVertex: number): void {
    const end = range.first + range.count;
    let kept = range.first;
    for (let record = range.first, next; record < end; record = next) {
      for (next = record + 1; next < end && areParallel(record, next);) next++;
      if (next - record === 1) keep(record, kept++);
      else kept = keepLightest(record, next, kept, firstVertex);
    }
    range.count = kept - range.first;
  }

  function areParallel(first: number, second: number): boolean {
    return (
      words[first * width + TARGET] === words[second * width + TARGET] &&
      ((words[first * width + TAIL] ^ words[second * width + TAIL]) & TAIL_MASK) === 0
    );
  }

  function keep(record: number, place: number): void {
    const from = record * width;
    const to = place * width;
    words[to + TARGET] = words[from + TARGET];
    words[to + TAIL] = words[from + TAIL] & keptBits;
    if (width > 2) words[to + 2] = words[from + 2];
    if (width > 3) words[to + 3] = words[from + 3];
  }

  /** Returns the next free place. */
  function keepLightest(first: number, end: number, place: number, firstVertex: number): number {
    let forward = Infinity;
    let backward = Infinity;
    for (let record = first; record < end; record++) {
      const weight = view[(record + 1) * stride - 1];
      if (words[record * width + TAIL] & REVERSED) backward = Math.min(backward, weight);
      else forward = Math.min(forward, weight);
    }
    const tail = words[first * width + TAIL] & TAIL_MASK;
    const target = words[first * width + TARGET];
    const both = forward < Infinity && backward < Infinity;
    if (firstVertex + tail < target) {
      counts.duplicates += end - first - (both ? 2 : 1);
      if (both) counts.twoWayPairs++;
      if (both && forward !== backward) counts.unequalPairs++;
    }
    if (!directed) put(place++, tail, target, Math.min(forward, backward));
    if (directed && forward < Infinity) put(place++, tail, target, forward);
    if (directed && backward < Infinity) put(place++, tail | REVERSED, target, backward);
    return place;
  }

  function put(place: number, tail: number, target: number, weight: number): void {
    words[place * width + TARGET] = target;
    words[place * width + TAIL] = tail;
    view[(place + 1) * stride - 1] = weight;
  }

  return merge;
}
