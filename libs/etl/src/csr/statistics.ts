/** What the heuristics need to know of weights and degrees. */
import { QUANTILE_COUNT, WEIGHT_ARRAYS, scramble } from '@eic/core';
import type { Shard, WeightArray, WeightType } from '@eic/core';
import { allocate, ensureCapacity } from '@eic/native';

/** 32 edges for each quantile. Smaller graphs are taken whole. */
const SAMPLE_EDGES = 32 * QUANTILE_COUNT;

export interface WeightSample {
  weights: Float64Array;
  lightest: number;
  heaviest: number;
}

/** Picks edges by a hash of their ends, so the sample is the same however the work is divided. */
export class WeightSampler {
  private weights: Float64Array = allocate(Float64Array, 0);
  private count = 0;
  private lightest = Infinity;
  private heaviest = 0;
  private readonly threshold: number;

  constructor(
    edgeCount: number,
    private readonly directed = false,
  ) {
    this.threshold = Math.ceil(2 ** 30 * Math.min(1, SAMPLE_EDGES / Math.max(1, edgeCount)));
  }

  /** Takes the sorted arcs of consecutive vertices. */
  add(firstVertex: number, degrees: Int32Array, { targets, weights }: Shard): void {
    const { threshold, directed } = this;
    for (let index = 0, arc = 0; index < degrees.length; index++) {
      const end = arc + degrees[index];
      if (arc === end) continue;
      this.lightest = Math.min(this.lightest, weights[arc]);
      this.heaviest = Math.max(this.heaviest, weights[end - 1]);
      const vertex = firstVertex + index;
      for (const salt = scramble(vertex); arc < end; arc++) {
        if (scramble(salt ^ targets[arc]) >>> 2 < threshold && (directed || vertex < targets[arc]))
          this.take(weights[arc]);
      }
    }
  }

  result(): WeightSample {
    return {
      weights: this.weights.subarray(0, this.count),
      lightest: this.lightest,
      heaviest: this.heaviest,
    };
  }

  private take(weight: number): void {
    this.weights = ensureCapacity(this.weights, this.count + 1);
    this.weights[this.count++] = weight;
  }
}

/** The first and last quantiles are exact: searches rely on them for their answers, on the rest for speed. */
export function quantilesOf(samples: readonly WeightSample[], weightType: WeightType): WeightArray {
  const all = new Float64Array(samples.reduce((count, sample) => count + sample.weights.length, 0));
  samples.reduce((start, sample) => (all.set(sample.weights, start), start + sample.weights.length), 0);
  all.sort();
  const heaviest = Math.max(...samples.map((sample) => sample.heaviest));
  const quantiles = allocate(WEIGHT_ARRAYS[weightType], QUANTILE_COUNT);
  for (let index = 1; index < QUANTILE_COUNT - 1; index++) {
    quantiles[index] =
      all.length > 0 ? all[Math.ceil((index / (QUANTILE_COUNT - 1)) * all.length) - 1] : heaviest;
  }
  quantiles[0] = Math.min(heaviest, ...samples.map((sample) => sample.lightest));
  quantiles[QUANTILE_COUNT - 1] = heaviest;
  return quantiles;
}
