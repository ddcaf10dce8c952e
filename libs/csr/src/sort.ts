/**
 * The third pass: within each partition, merge parallel arcs and sort every vertex's arcs by weight. The
 * partition is then overwritten by its targets, followed by its weights; if the graph is directed, by the
 * same for the reverse arcs.
 */
import { WEIGHT_ARRAYS } from '@eic/graph';
import type { WeightArray, WeightType } from '@eic/graph';
import { readScratch, writeScratch } from '@eic/io';
import { allocate } from '@eic/native';
import { claim, defineJob } from '@eic/parallel';
import { REVERSED, TAIL, TARGET, WEIGHT, recordBytes, recordWeights, recordWidth } from './partitions.js';
import type { Partitions } from './partitions.js';
import { Records, bitsFor } from './radix.js';
import { WeightSampler } from './statistics.js';
import type { WeightSample } from './statistics.js';

export interface SortTask {
  partitions: Partitions;
  /** Shared: the partitions claimed, and the results. */
  claimed: Int32Array;
  forward: Tallies;
  /** Only for a directed graph. */
  reverse?: Tallies;
}

/** The arcs that each partition has kept, and each vertex. */
export interface Tallies {
  sizes: Int32Array;
  degrees: Int32Array;
}

/** Counted once for each pair of vertices. */
export interface MergeCounts {
  /** Arcs that repeated another in the same direction. */
  duplicates: number;
  /** Pairs given in both directions. */
  twoWayPairs: number;
  /** Those of them whose directions had different weights. */
  unequalPairs: number;
}

export interface SortResult extends MergeCounts {
  sample: WeightSample;
}

const WEIGHT_BITS: Record<WeightType, number[]> = { u8: [8], u16: [16], u32: [32], f32: [31], f64: [32, 31] };

export const sortJob = defineJob('sort', (task: SortTask): SortResult => {
  const sorter = new PartitionSorter(task);
  for (const partition of claim(task.claimed, task.forward.sizes.length)) sorter.sort(partition);
  return { ...sorter.counts, sample: sorter.sampler.result() };
});

class PartitionSorter {
  readonly counts: MergeCounts = { duplicates: 0, unequalPairs: 0, twoWayPairs: 0 };
  readonly sampler: WeightSampler;
  private readonly weightType: WeightType;
  private records: Records;
  private targets: Int32Array = new Int32Array(0);
  private weights: WeightArray = new Uint8Array(0);

  constructor(private readonly task: SortTask) {
    this.weightType = task.partitions.weightType;
    this.records = new Records(recordWidth(this.weightType), 0);
    this.sampler = new WeightSampler(
      task.partitions.firstArc[task.forward.sizes.length] / 2,
      task.reverse !== undefined,
    );
  }

  sort(partition: number): void {
    const { forward, reverse, partitions } = this.task;
    const { scratch, firstVertex, firstArc } = partitions;
    const first = firstVertex[partition];
    const end = firstVertex[partition + 1];
    const tailBits = bitsFor(Math.max(0, end - first - 1));
    let offset = firstArc[partition] * recordBytes(this.weightType);
    const records = this.recordsFor(firstArc[partition + 1] - firstArc[partition]);
    readScratch(scratch, offset, records.words.subarray(0, records.count * records.width));

    records.sortBy(TARGET, bitsFor(forward.degrees.length));
    records.sortBy(TAIL, tailBits);
    this.mergeParallelArcs(first);
    WEIGHT_BITS[this.weightType].forEach((bits, word) => records.sortBy(WEIGHT + word, bits));
    records.sortBy(TAIL, tailBits);

    for (const tallies of reverse ? [forward, reverse] : [forward]) {
      const degrees = tallies.degrees.subarray(first, end).fill(0);
      const count = (tallies.sizes[partition] = this.unpack(degrees, tallies === forward ? 0 : REVERSED));
      const targets = this.targets.subarray(0, count);
      const weights = this.weights.subarray(0, count);
      if (tallies === forward) this.sampler.add(first, degrees, { targets, weights });
      writeScratch(scratch, offset, targets);
      writeScratch(scratch, offset + targets.byteLength, weights);
      offset += targets.byteLength + weights.byteLength;
    }
  }

  private recordsFor(count: number): Records {
    if (count > this.targets.length) {
      const capacity = Math.ceil(1.1 * count);
      this.records = new Records(this.records.width, capacity);
      this.targets = allocate(Int32Array, capacity);
      this.weights = allocate(WEIGHT_ARRAYS[this.weightType], capacity);
    }
    this.records.count = count;
    return this.records;
  }

  /** Keeps one record, with the lightest weight, of each run that joins the same two vertices; if directed, one each way. */
  private mergeParallelArcs(firstVertex: number): void {
    const { words, width } = this.records;
    const { view, shift } = recordWeights(words, this.weightType);
    const end = this.records.count * width;
    const directed = this.task.reverse !== undefined;
    let kept = 0;
    let duplicates = 0;
    let unequal = 0;
    let twoWay = 0;
    for (let at = 0; at < end; kept += width) {
      const tail = words[at + TAIL] & ~REVERSED;
      const target = words[at + TARGET];
      let weight = view[(at + WEIGHT) >> shift];
      let direction = directed ? words[at + TAIL] & REVERSED : 0;
      const start = at;
      do at += width;
      while (at < end && words[at + TARGET] === target && (words[at + TAIL] & ~REVERSED) === tail);
      if (at - start > width) {
        let forward = Infinity;
        let backward = Infinity;
        for (let parallel = start; parallel < at; parallel += width) {
          const own = view[(parallel + WEIGHT) >> shift];
          if (words[parallel + TAIL] & REVERSED) backward = Math.min(backward, own);
          else forward = Math.min(forward, own);
        }
        weight = Math.min(forward, backward);
        const both = forward < Infinity && backward < Infinity;
        if (directed && both) {
          words[kept + TAIL] = tail;
          words[kept + TARGET] = target;
          view[(kept + WEIGHT) >> shift] = forward;
          kept += width;
          [weight, direction] = [backward, REVERSED];
        }
        if (firstVertex + tail < target) {
          duplicates += (at - start) / width - (both ? 2 : 1);
          if (both) twoWay++;
          if (both && forward !== backward) unequal++;
        }
      }
      words[kept + TAIL] = tail | direction;
      words[kept + TARGET] = target;
      view[(kept + WEIGHT) >> shift] = weight;
    }
    this.records.count = kept / width;
    this.counts.duplicates += duplicates;
    this.counts.unequalPairs += unequal;
    this.counts.twoWayPairs += twoWay;
  }

  /** Returns how many records have that direction. */
  private unpack(degrees: Int32Array, direction: number): number {
    const { targets, weights } = this;
    const { words, width, count } = this.records;
    const { view, shift } = recordWeights(words, this.weightType);
    let arc = 0;
    for (let at = 0; at < count * width; at += width) {
      if ((words[at + TAIL] & REVERSED) !== direction) continue;
      degrees[words[at + TAIL] & ~REVERSED]++;
      targets[arc] = words[at + TARGET];
      weights[arc++] = view[(at + WEIGHT) >> shift];
    }
    return arc;
  }
}
