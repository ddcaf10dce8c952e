/** The edges as they were read, in memory while the budget lasts and on disk from then on. */
import { NO_WEIGHTS, WEIGHT_ARRAYS, combineTraits, narrowestType, traitsOf } from '@eic/graph';
import type { WeightArray, WeightTraits, WeightType } from '@eic/graph';
import { isInMemory, openTemporary, readScratch, releaseScratch, writeScratch } from '@eic/io';
import type { Scratch } from '@eic/io';
import { allocateBuffer } from '@eic/native';
import { nextTurn } from '@eic/parallel';
import { budgetFor } from './memory-budget.js';
import type { MemoryBudget } from './memory-budget.js';

export const CHUNK_EDGES = 1 << 16;
const SEGMENT_BYTES = { first: 1 << 20, max: 64 << 20 };

/** Pairs of int32 ends, then the weights in the narrowest type that suits this chunk. */
export interface EdgeChunk {
  scratch: Scratch;
  offset: number;
  count: number;
  weightType: WeightType;
}

const weightBuffer = new ArrayBuffer(CHUNK_EDGES * Float64Array.BYTES_PER_ELEMENT);

export class EdgeStore {
  chunks: EdgeChunk[] = [];
  count = 0;
  traits: WeightTraits = NO_WEIGHTS;
  private segment: Scratch = allocateBuffer(0);
  private used = 0;
  private allocated = 0;

  constructor(private readonly budget: MemoryBudget) {}

  get spilled(): boolean {
    return !isInMemory(this.segment);
  }

  /** At most CHUNK_EDGES edges. */
  append(ends: Int32Array, weights: Int32Array | Float64Array, traits: WeightTraits): void {
    this.chunks.push(this.store(ends, weights, traits));
    this.count += weights.length;
  }

  /** Those of each chunk, which are valid until the next. */
  *weights(): Generator<WeightArray> {
    for (const chunk of this.chunks) yield readWeights(chunk);
  }

  async reweigh(change: (weights: WeightArray) => Float64Array): Promise<void> {
    const ends = new Int32Array(2 * CHUNK_EDGES);
    this.traits = NO_WEIGHTS;
    for (const [index, chunk] of this.chunks.entries()) {
      const weights = change(readChunk(chunk, ends));
      this.chunks[index] = this.store(ends.subarray(0, 2 * chunk.count), weights, traitsOf(weights), chunk);
      await nextTurn();
    }
  }

  renumber(numberOf: Int32Array): void {
    const space = new Int32Array(2 * CHUNK_EDGES);
    for (const { scratch, offset, count } of this.chunks) {
      const ends = space.subarray(0, 2 * count);
      readScratch(scratch, offset, ends);
      for (let end = 0; end < ends.length; end++) ends[end] = numberOf[ends[end]];
      writeScratch(scratch, offset, ends);
    }
  }

  release(): void {
    releaseScratch(this.segment);
    this.segment = allocateBuffer(0);
    this.chunks = [];
  }

  /** A chunk takes the place of the one that it replaces, if its weights are no wider. */
  private store(
    ends: Int32Array,
    weights: Int32Array | Float64Array,
    traits: WeightTraits,
    replaced?: EdgeChunk,
  ): EdgeChunk {
    const weightType = narrowestType(traits);
    const narrow = new WEIGHT_ARRAYS[weightType](weightBuffer, 0, weights.length);
    narrow.set(weights);
    const fits = replaced && narrow.BYTES_PER_ELEMENT <= WEIGHT_ARRAYS[replaced.weightType].BYTES_PER_ELEMENT;
    const offset = fits ? replaced.offset : this.reserve(ends.byteLength + narrow.byteLength);
    const scratch = fits ? replaced.scratch : this.segment;
    writeScratch(scratch, offset, ends);
    writeScratch(scratch, offset + ends.byteLength, narrow);
    this.traits = combineTraits(this.traits, traits);
    return { scratch, offset, count: weights.length, weightType };
  }

  private reserve(byteLength: number): number {
    if (isInMemory(this.segment) && this.used + byteLength > this.segment.byteLength) {
      const wanted = Math.min(SEGMENT_BYTES.max, Math.max(SEGMENT_BYTES.first, this.allocated));
      const size = Math.min(wanted, Math.floor(budgetFor('edges', this.budget)) - this.allocated);
      this.segment = size >= byteLength ? allocateBuffer(size) : openTemporary(this.budget.tempDir);
      this.allocated += size;
      this.used = 0;
    }
    this.used += byteLength;
    return this.used - byteLength;
  }
}

/** Reads a chunk's ends into `ends` and returns its weights, which are valid until the next call. */
export function readChunk(chunk: EdgeChunk, ends: Int32Array): WeightArray {
  readScratch(chunk.scratch, chunk.offset, ends.subarray(0, 2 * chunk.count));
  return readWeights(chunk);
}

function readWeights({ scratch, offset, count, weightType }: EdgeChunk): WeightArray {
  const weights = new WEIGHT_ARRAYS[weightType](weightBuffer, 0, count);
  readScratch(scratch, offset + 2 * count * Int32Array.BYTES_PER_ELEMENT, weights);
  return weights;
}
