/** Sorted arcs as a CSR graph. Those in partitions are read from them only when it is written. */
import type { BuiltAdjacency, BuiltCsr } from '@eic/eicg';
import { WEIGHT_ARRAYS, allocate, bytesOf, degreeHistogram, ensureCapacity, weightTypeOf } from '@eic/graph';
import type { Shard, WeightArray } from '@eic/graph';
import { isInMemory, readScratch } from '@eic/io';
import { recordBytes } from './arc-records.js';
import type { ColumnPart } from './light-layer.js';
import type { Partitions } from './partitions.js';
import { shardOffsets } from './shards.js';
import type { ArcCounts, SortResult, SortTask } from './sort.js';
import type { Rows } from './sparse-rows.js';
import { WeightSampler, quantilesOf } from './statistics.js';

const TARGET_BYTES = Int32Array.BYTES_PER_ELEMENT;
const COLUMN_CHUNK_BYTES = 1 << 18;

export function partitionsToCsr(
  { partitions, forward, reverse }: Pick<SortTask, 'partitions' | 'forward' | 'reverse'>,
  sorted: SortResult[],
): BuiltCsr {
  const weightBytes = WEIGHT_ARRAYS[partitions.weightType].BYTES_PER_ELEMENT;
  const adjacency = ({ sizes, degrees }: ArcCounts, after?: ArcCounts): BuiltAdjacency => {
    const start = (partition: number): number =>
      (after?.sizes[partition] ?? 0) * (TARGET_BYTES + weightBytes);
    const arcCount = sizes.reduce((sum, size) => sum + size, 0);
    return {
      arcCount,
      ...shardOffsets(degrees, arcCount),
      targets: () => column(partitions, sizes, TARGET_BYTES, start),
      weights: () =>
        column(
          partitions,
          sizes,
          weightBytes,
          (partition) => start(partition) + sizes[partition] * TARGET_BYTES,
        ),
    };
  };
  const quantiles = quantilesOf(
    sorted.map((result) => result.sample),
    partitions.weightType,
  );
  return {
    ...summarize(quantiles, forward.degrees, reverse?.degrees),
    ...adjacency(forward),
    reverse: reverse && adjacency(reverse, forward),
  };
}

/** `edgeCount` includes parallel edges, as it does for the workers that sample partitions. */
export function rowsToCsr(forward: Rows, reverse: Rows | undefined, edgeCount: number): BuiltCsr {
  const sampler = new WeightSampler(edgeCount, reverse !== undefined);
  sampler.add(0, forward.degrees, forward.weights);
  const quantiles = quantilesOf([sampler.result()], weightTypeOf(forward.weights));
  const adjacency = ({ degrees, targets, weights }: Rows): BuiltAdjacency => ({
    arcCount: targets.length,
    ...shardOffsets(degrees, targets.length),
    targets: () => [bytesOf(targets)],
    weights: () => [bytesOf(weights)],
  });
  return {
    ...summarize(quantiles, forward.degrees, reverse?.degrees),
    ...adjacency(forward),
    reverse: reverse && adjacency(reverse),
  };
}

function summarize(
  quantiles: WeightArray,
  degrees: Int32Array,
  reverseDegrees?: Int32Array,
): Pick<BuiltCsr, 'vertexCount' | 'nonIsolatedCount' | 'quantiles' | 'degreeHistogram'> {
  let nonIsolatedCount = degrees.length;
  while (
    nonIsolatedCount > 0 &&
    degrees[nonIsolatedCount - 1] === 0 &&
    !reverseDegrees?.[nonIsolatedCount - 1]
  )
    nonIsolatedCount--;
  return {
    vertexCount: degrees.length,
    nonIsolatedCount,
    quantiles,
    degreeHistogram: degreeHistogram(degrees),
  };
}

/** One column of each partition in turn. */
export function* partitionColumns(
  { scratch, weightType, firstVertex, firstArc }: Partitions,
  sizes: Int32Array,
  name: keyof Shard,
): Generator<ColumnPart> {
  let buffer = name === 'targets' ? allocate(Int32Array, 0) : allocate(WEIGHT_ARRAYS[weightType], 0);
  for (const [partition, size] of sizes.entries()) {
    const column = (buffer = ensureCapacity(buffer, size)).subarray(0, size);
    const before = name === 'targets' ? 0 : size * TARGET_BYTES;
    readScratch(scratch, firstArc[partition] * recordBytes(weightType) + before, column);
    yield { first: firstVertex[partition], end: firstVertex[partition + 1], column };
  }
}

/** The targets of some partitions, which must be sorted already. */
export function targetsOf(
  partitions: Partitions,
  sizes: Int32Array,
  first: number,
  end: number,
): Iterable<Uint8Array> {
  return column(
    { ...partitions, firstArc: partitions.firstArc.subarray(first) },
    sizes.subarray(first, end),
    TARGET_BYTES,
    () => 0,
  );
}

/** One column of every partition, which has `width` bytes an arc, and starts so many bytes into it. */
function* column(
  partitions: Partitions,
  sizes: Int32Array,
  width: number,
  startIn: (partition: number) => number,
): Generator<Uint8Array> {
  const { scratch } = partitions;
  const buffer = new Uint8Array(isInMemory(scratch) ? 0 : COLUMN_CHUNK_BYTES);
  for (const [partition, size] of sizes.entries()) {
    const start = partitions.firstArc[partition] * recordBytes(partitions.weightType) + startIn(partition);
    if (isInMemory(scratch)) {
      yield new Uint8Array(scratch, start, size * width);
      continue;
    }
    for (let done = 0; done < size * width; done += buffer.length) {
      const chunk = buffer.subarray(0, Math.min(buffer.length, size * width - done));
      readScratch(scratch, start + done, chunk);
      yield chunk;
    }
  }
}
