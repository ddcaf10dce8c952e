/** The second pass: every edge becomes two arcs, each sent to the partition of its own vertex. */
import { writeScratch } from '@eic/io';
import { allocateHot } from '@eic/native';
import { claim, defineJob } from '@eic/parallel';
import type { WeightArray } from '@eic/graph';
import { CHUNK_EDGES, readChunk } from './edge-store.js';
import type { EdgeChunk } from './edge-store.js';
import { REVERSED, TAIL, TARGET, WEIGHT, recordBytes, recordWeights, recordWidth } from './partitions.js';
import type { Partitions } from './partitions.js';

export interface ScatterTask {
  chunks: EdgeChunk[];
  /** The internal number for each provisional one. */
  vertexOf: Int32Array;
  partitions: Partitions;
  /** Memory for each worker's trays. */
  bufferBytes: number;
  /** Shared: the chunks claimed, and the arcs that each partition has been given. */
  claimed: Int32Array;
  filled: Int32Array;
}

/** Arcs in a tray: few enough to stay in the cache, or enough to be worth a system call. */
const TRAY_ARCS = { least: 16, forMemory: 256, forDisk: 8192 };

export const scatterJob = defineJob('scatter', (task: ScatterTask): void => {
  const trays = new Trays(task);
  const ends = new Int32Array(2 * CHUNK_EDGES);
  const homes = new Uint16Array(2 * CHUNK_EDGES);
  const weights = new Float64Array(CHUNK_EDGES);
  for (const index of claim(task.claimed, task.chunks.length)) {
    const narrow: WeightArray = readChunk(task.chunks[index], ends);
    weights.set(narrow);
    const endCount = 2 * narrow.length;
    renumber(task, ends.subarray(0, endCount), homes);
    for (let next = 0; next < endCount;) {
      next = trays.fill(ends, homes, weights, next, endCount);
      trays.flushIfFull(homes[next - 1]);
    }
  }
  trays.flushAll();
});

/** A loop of its own lets these cache misses overlap. */
function renumber({ vertexOf, partitions }: ScatterTask, ends: Int32Array, homes: Uint16Array): void {
  const { partitionOf } = partitions;
  for (let index = 0; index < ends.length; index++) ends[index] = vertexOf[ends[index]];
  for (let index = 0; index < ends.length; index++) homes[index] = partitionOf[ends[index]];
}

/** One small buffer for each partition. Their order of arrival does not matter: sorting follows. */
class Trays {
  private readonly width: number;
  private readonly capacity: number;
  private readonly words: Int32Array;
  private readonly sizes: Int32Array;
  private readonly weights: ReturnType<typeof recordWeights>;

  constructor(private readonly task: ScatterTask) {
    const { scratch, weightType } = task.partitions;
    const count = task.filled.length;
    const wanted = scratch instanceof SharedArrayBuffer ? TRAY_ARCS.forMemory : TRAY_ARCS.forDisk;
    const affordable = Math.floor(task.bufferBytes / (count * recordBytes(weightType)));
    this.width = recordWidth(weightType);
    this.capacity = Math.max(TRAY_ARCS.least, Math.min(wanted, affordable));
    this.words = allocateHot(Int32Array, count * this.capacity * this.width);
    this.sizes = new Int32Array(count);
    this.weights = recordWeights(this.words, weightType);
  }

  /** Adds the arc that leaves each end, until one fills its tray. Returns the first end not added. */
  fill(ends: Int32Array, homes: Uint16Array, weights: Float64Array, from: number, to: number): number {
    const { words, sizes, capacity, width } = this;
    const { view, shift } = this.weights;
    const { firstVertex } = this.task.partitions;
    for (let end = from; end < to; end++) {
      const home = homes[end];
      const at = (home * capacity + sizes[home]) * width;
      words[at + TAIL] = (ends[end] - firstVertex[home]) | ((end & 1) * REVERSED);
      words[at + TARGET] = ends[end ^ 1];
      view[(at + WEIGHT) >> shift] = weights[end >> 1];
      if (++sizes[home] === capacity) return end + 1;
    }
    return to;
  }

  flushIfFull(partition: number): void {
    if (this.sizes[partition] === this.capacity) this.flush(partition);
  }

  flushAll(): void {
    for (let partition = 0; partition < this.sizes.length; partition++) this.flush(partition);
  }

  private flush(partition: number): void {
    const { scratch, firstArc, weightType } = this.task.partitions;
    const size = this.sizes[partition];
    const arc = firstArc[partition] + Atomics.add(this.task.filled, partition, size);
    const start = partition * this.capacity * this.width;
    writeScratch(
      scratch,
      arc * recordBytes(weightType),
      this.words.subarray(start, start + size * this.width),
    );
    this.sizes[partition] = 0;
  }
}
