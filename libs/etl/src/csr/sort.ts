/**
 * The third pass: within each partition, merge parallel arcs and sort every vertex's arcs by weight, then by target.
 *
 * A worker loads a whole partition and radix-sorts its records by target and by tail, which makes parallel arcs
 * adjacent. It merges those, sorts by weight, and distributes by tail once more. That takes more passes than sorting
 * each row alone, but they stay in the cache, and cost the same for a hub's arcs as for a leaf's.
 *
 * The partition is then overwritten by its targets, followed by its weights; if the graph is directed, by the same
 * for the reverse arcs.
 */
import { WEIGHT_ARRAYS } from '@eic/core';
import { readScratch, writeScratch } from '@eic/io';
import { allocate } from '@eic/native';
import { claim, defineJob } from '@eic/parallel';
import {
  REVERSED,
  TAIL,
  TAIL_MASK,
  TARGET,
  WEIGHT_KEYS,
  recordBytes,
  recordWeights,
  recordWidth,
} from './arc-records.js';
import { createMerger } from './merge.js';
import type { MergeCounts } from './merge.js';
import type { Partitions } from './partitions.js';
import { bitsFor, createRadixSorter } from './radix.js';
import type { RecordRange } from './radix.js';
import { WeightSampler } from './statistics.js';
import type { WeightSample } from './statistics.js';

export interface SortTask {
  partitions: Partitions;
  /** Shared: the partitions claimed, and the results. */
  claimed: Int32Array;
  forward: ArcCounts;
  /** Only for a directed graph. */
  reverse?: ArcCounts;
}

/** The arcs that each partition has kept, and each vertex. */
export interface ArcCounts {
  sizes: Int32Array;
  degrees: Int32Array;
}

export interface SortResult extends MergeCounts {
  sample: WeightSample;
}

/** Only the worker that meets a partition with more arcs makes room for them. */
const MAX_ARCS_AHEAD = 1 << 21;

export const sortJob = defineJob('sort', (task: SortTask): SortResult => {
  const { firstArc } = task.partitions;
  // A count read from a Float64Array would turn every loop that it bounds to floating point.
  const arcCounts = Int32Array.from(firstArc.subarray(1), (end, partition) => end - firstArc[partition]);
  const counts = { duplicates: 0, unequalPairs: 0, twoWayPairs: 0 };
  const sampler = new WeightSampler(firstArc[arcCounts.length] / 2, task.reverse !== undefined);
  let capacity = arcCounts.reduce((max, count) => Math.max(max, Math.min(count, MAX_ARCS_AHEAD)), 0);
  let sort = createSorter(task, capacity, counts, sampler);
  for (const partition of claim(task.claimed, arcCounts.length)) {
    if (arcCounts[partition] > capacity) {
      capacity = Math.ceil(1.1 * arcCounts[partition]);
      sort = createSorter(task, capacity, counts, sampler);
    }
    sort(partition, { first: 0, count: arcCounts[partition] });
  }
  return { ...counts, sample: sampler.result() };
});

function createSorter(
  { partitions, forward, reverse }: SortTask,
  capacity: number,
  counts: MergeCounts,
  sampler: WeightSampler,
): (partition: number, range: RecordRange) => void {
  const { scratch, weightType, firstVertex, firstArc } = partitions;
  const width = recordWidth(weightType);
  const { words, sortBy } = createRadixSorter(width, capacity);
  const { view, stride } = recordWeights(words, weightType);
  const merge = createMerger(words, weightType, reverse !== undefined, counts);
  const targets = allocate(Int32Array, capacity);
  const weights = allocate(WEIGHT_ARRAYS[weightType], capacity);
  /** By tail and direction: first the number of arcs, then where the next one goes. */
  const rows = new Int32Array(2 * REVERSED);

  function sort(partition: number, range: RecordRange): void {
    const first = firstVertex[partition];
    const end = firstVertex[partition + 1];
    let offset = firstArc[partition] * recordBytes(weightType);
    readScratch(scratch, offset, words.subarray(0, range.count * width));

    sortBy(range, { word: TARGET, shift: 0, bits: bitsFor(forward.degrees.length) });
    sortBy(range, { word: TAIL, shift: 0, bits: bitsFor(Math.max(0, end - first - 1)) });
    merge(range, first);
    for (const key of WEIGHT_KEYS[weightType]) sortBy(range, key);

    countRows(range);
    const forwardCount = placeRows(forward.degrees.subarray(first, end), 0, 0);
    if (reverse) placeRows(reverse.degrees.subarray(first, end), REVERSED, forwardCount);
    unpack(range);
    rows.fill(0, 0, end - first).fill(0, REVERSED, REVERSED + end - first);
    sampler.add(first, forward.degrees.subarray(first, end), { targets, weights });

    forward.sizes[partition] = forwardCount;
    offset += writeColumns(offset, 0, forwardCount);
    if (!reverse) return;
    reverse.sizes[partition] = range.count - forwardCount;
    writeColumns(offset, forwardCount, range.count);
  }

  function countRows({ first, count }: RecordRange): void {
    for (let record = first; record < first + count; record++)
      rows[words[record * width + TAIL] & (REVERSED | TAIL_MASK)]++;
  }

  /** Notes the degrees in one direction, and lays their rows out from `start`. Returns where they end. */
  function placeRows(degrees: Int32Array, direction: number, start: number): number {
    for (let tail = 0; tail < degrees.length; tail++) {
      const degree = (degrees[tail] = rows[direction | tail]);
      rows[direction | tail] = start;
      start += degree;
    }
    return start;
  }

  /** The last pass of the sort, by tail, goes straight into the columns. */
  function unpack({ first, count }: RecordRange): void {
    for (let record = first; record < first + count; record++) {
      const arc = rows[words[record * width + TAIL] & (REVERSED | TAIL_MASK)]++;
      targets[arc] = words[record * width + TARGET];
      weights[arc] = view[(record + 1) * stride - 1];
    }
  }

  /** Returns the bytes written. */
  function writeColumns(offset: number, begin: number, end: number): number {
    const targetBytes = (end - begin) * targets.BYTES_PER_ELEMENT;
    writeScratch(scratch, offset, targets.subarray(begin, end));
    writeScratch(scratch, offset + targetBytes, weights.subarray(begin, end));
    return targetBytes + (end - begin) * weights.BYTES_PER_ELEMENT;
  }

  return sort;
}
