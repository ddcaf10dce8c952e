/**
 * The second pass: every edge becomes two arcs, and each is sent to the partition of its tail, the vertex that it
 * leaves.
 *
 * Writing an arc straight into its row would miss the cache nearly every time, but the partitions are few enough for the
 * next line of each to stay there. In memory, a worker reserves room for a chunk's arcs with one atomic add for each
 * partition, and writes them in place. For a scratch file it has a small write buffer for each partition, and copies a full
 * one out in one piece. This is software write-combining (Wassenberg and Sanders, "Engineering a Multi-core Radix Sort",
 * Euro-Par 2011). Either way arcs arrive in no fixed order, which the sort then removes.
 */
import { WEIGHT_ARRAYS, allocateHot } from '@eic/graph';
import { isInMemory, writeScratch } from '@eic/io';
import { claim, defineJob } from '@eic/parallel';
import {
  REVERSED,
  TAIL,
  TAIL_BITS,
  TAIL_MASK,
  TARGET,
  recordBytes,
  recordWeights,
  recordWidth,
} from './arc-records.js';
import { CHUNK_EDGES, readChunk } from './edge-store.js';
import type { EdgeChunk } from './edge-store.js';
import type { Partitions } from './partitions.js';
import { inStrides } from './strides.js';

export interface ScatterTask {
  chunks: EdgeChunk[];
  /** The partition address of each provisional number: see `toPartitionAddresses`. */
  addressOf: Int32Array;
  partitions: Partitions;
  /** Memory for each worker's write buffers. */
  bufferBytes: number;
  /** Shared: the chunks claimed, and the arcs that each partition has been given. */
  claimed: Int32Array;
  filled: Int32Array;
}

/** Arcs in a write buffer: few enough to stay in the cache, or enough to be worth a system call. */
const WRITE_BUFFER_ARCS = { min: 16, forMemory: 256, forDisk: 8192 };

/** Within this, every index into the scratch space is an int32. A larger one is filled through write buffers. */
const MAX_DIRECT_BYTES = 2 ** 31;

export const scatterJob = defineJob('scatter', (task: ScatterTask): void => {
  const { scratch } = task.partitions;
  if (isInMemory(scratch) && scratch.byteLength < MAX_DIRECT_BYTES) {
    const scatter = createDirectScatter(task, scratch);
    for (const index of claim(task.claimed, task.chunks.length)) scatter(task.chunks[index]);
    return;
  }
  const { scatter, flush } = createWriteBuffers(task);
  for (const index of claim(task.claimed, task.chunks.length)) scatter(task.chunks[index]);
  for (let partition = 0; partition < task.filled.length; partition++) flush(partition);
});

/** Counts a chunk's arcs for each partition, reserves room for them there, and writes them in place. */
function createDirectScatter(
  { addressOf, partitions, filled }: ScatterTask,
  scratch: ArrayBufferLike,
): (chunk: EdgeChunk) => void {
  const { weightType, firstVertex, firstArc } = partitions;
  const width = recordWidth(weightType);
  const words = new Int32Array(scratch);
  const { view, stride } = recordWeights(words, weightType);
  /** By partition: first the number of arcs, then where the next one goes. */
  const places = new Int32Array(filled.length);
  const ends = new Int32Array(2 * CHUNK_EDGES);
  const weights = new WEIGHT_ARRAYS[weightType](new ArrayBuffer(8 * CHUNK_EDGES), 0, CHUNK_EDGES);

  /** A loop of its own lets these cache misses overlap. */
  function lookUpAddresses(from: number, to: number): void {
    for (let end = from; end < to; end++) ends[end] = addressOf[ends[end]];
  }

  function countArcs(from: number, to: number): void {
    for (let end = from; end < to; end++) places[ends[end] >> TAIL_BITS]++;
  }

  function reserve(): void {
    for (let partition = 0; partition < places.length; partition++) {
      if (places[partition] > 0)
        places[partition] = firstArc[partition] + Atomics.add(filled, partition, places[partition]);
    }
  }

  function writeArcs(first: number, end: number): void {
    for (let edge = first; edge < end; edge++) {
      const from = ends[2 * edge];
      const to = ends[2 * edge + 1];
      const weight = weights[edge];
      const forward = places[from >> TAIL_BITS]++;
      const reverse = places[to >> TAIL_BITS]++;
      words[forward * width + TARGET] = firstVertex[to >> TAIL_BITS] + (to & TAIL_MASK);
      words[forward * width + TAIL] = from & TAIL_MASK;
      view[(forward + 1) * stride - 1] = weight;
      words[reverse * width + TARGET] = firstVertex[from >> TAIL_BITS] + (from & TAIL_MASK);
      words[reverse * width + TAIL] = (to & TAIL_MASK) | REVERSED;
      view[(reverse + 1) * stride - 1] = weight;
    }
  }

  return (chunk) => {
    weights.set(readChunk(chunk, ends));
    inStrides(0, 2 * chunk.count, lookUpAddresses);
    places.fill(0);
    inStrides(0, 2 * chunk.count, countArcs);
    reserve();
    inStrides(0, chunk.count, writeArcs);
  };
}

/** One small buffer for each partition. The order in which arcs arrive does not matter: sorting follows. */
interface WriteBuffers {
  readonly scatter: (chunk: EdgeChunk) => void;
  readonly flush: (partition: number) => void;
}

function createWriteBuffers({ addressOf, partitions, bufferBytes, filled }: ScatterTask): WriteBuffers {
  const { scratch, weightType, firstVertex, firstArc } = partitions;
  const wanted = isInMemory(scratch) ? WRITE_BUFFER_ARCS.forMemory : WRITE_BUFFER_ARCS.forDisk;
  const affordable = Math.floor(bufferBytes / (filled.length * recordBytes(weightType)));
  const capacity = Math.max(WRITE_BUFFER_ARCS.min, Math.min(wanted, affordable));
  const width = recordWidth(weightType);
  const words = allocateHot(Int32Array, filled.length * capacity * width);
  const { view, stride } = recordWeights(words, weightType);
  const sizes = new Int32Array(filled.length);
  const ends = new Int32Array(2 * CHUNK_EDGES);
  const weights = new WEIGHT_ARRAYS[weightType](new ArrayBuffer(8 * CHUNK_EDGES), 0, CHUNK_EDGES);

  function scatter(chunk: EdgeChunk): void {
    weights.set(readChunk(chunk, ends));
    lookUpAddresses(2 * chunk.count);
    for (let next = 0; next < 2 * chunk.count;) {
      next = fill(next, 2 * chunk.count);
      const partition = ends[next - 1] >> TAIL_BITS;
      if (sizes[partition] === capacity) flush(partition);
    }
  }

  /** A loop of its own lets these cache misses overlap. */
  function lookUpAddresses(endCount: number): void {
    for (let end = 0; end < endCount; end++) ends[end] = addressOf[ends[end]];
  }

  /** Adds the arc that leaves each end, until one fills its buffer. Returns the first end not added. */
  function fill(from: number, to: number): number {
    for (let end = from; end < to; end++) {
      const tailAddress = ends[end];
      const targetAddress = ends[end ^ 1];
      const partition = tailAddress >> TAIL_BITS;
      const size = sizes[partition]++;
      const record = partition * capacity + size;
      words[record * width + TARGET] = firstVertex[targetAddress >> TAIL_BITS] + (targetAddress & TAIL_MASK);
      words[record * width + TAIL] = (tailAddress & TAIL_MASK) | ((end & 1) * REVERSED);
      view[(record + 1) * stride - 1] = weights[end >> 1];
      if (size + 1 === capacity) return end + 1;
    }
    return to;
  }

  function flush(partition: number): void {
    const size = sizes[partition];
    const arc = firstArc[partition] + Atomics.add(filled, partition, size);
    const start = partition * capacity * width;
    writeScratch(scratch, arc * recordBytes(weightType), words.subarray(start, start + size * width));
    sizes[partition] = 0;
  }

  return { scatter, flush };
}
