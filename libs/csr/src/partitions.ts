/**
 * Arcs are built in partitions: runs of vertices whose arcs fit a cache, and so can be sorted there. All
 * partitions lie in one scratch space, in memory or on disk, as records of these words.
 */
import { EicError } from '@eic/graph';
import type { WeightType } from '@eic/graph';
import { openTemporary } from '@eic/io';
import type { Scratch } from '@eic/io';
import { allocateBuffer, allocateHot, reinterpret } from '@eic/native';
import { MOST_SHARD_ARCS } from './shards.js';
import { budgetFor } from './workspace.js';
import type { Workspace } from './workspace.js';

/** The arc's own vertex, counted from the partition's first; the top bit is REVERSED. */
export const TAIL = 0;
export const TARGET = 1;
/** A float64 takes this word and the next. */
export const WEIGHT = 2;
/** The input had this arc the other way round. */
export const REVERSED = 1 << 31;

const CACHED_ARCS = 1 << 15;
const PARTITIONS = { preferred: 1024, most: 30_000 };

export interface Partitions {
  scratch: Scratch;
  weightType: WeightType;
  /** Where each partition starts; one more entry ends the last. */
  firstVertex: Int32Array;
  firstArc: Float64Array;
  partitionOf: Uint16Array;
}

export function recordWidth(weightType: WeightType): 3 | 4 {
  return weightType === 'f64' ? 4 : 3;
}

export function recordBytes(weightType: WeightType): number {
  return recordWidth(weightType) * Int32Array.BYTES_PER_ELEMENT;
}

/** The weight of the record that starts at word `at` is `view[(at + WEIGHT) >> shift]`. */
export function recordWeights(
  words: Int32Array,
  weightType: WeightType,
): { view: Uint32Array | Float32Array | Float64Array; shift: number } {
  if (weightType === 'f64') return { view: reinterpret(Float64Array, words), shift: 1 };
  return {
    view: weightType === 'f32' ? reinterpret(Float32Array, words) : reinterpret(Uint32Array, words),
    shift: 0,
  };
}

/** `degrees` are by internal number, with parallel edges counted. */
export function planPartitions(
  degrees: Int32Array,
  weightType: WeightType,
  threads: number,
  workspace: Workspace,
): Partitions {
  let arcCount = 0;
  for (let vertex = 0; vertex < degrees.length; vertex++) arcCount += degrees[vertex];
  const affordable = budgetFor('sortBuffers', workspace) / (2 * threads * recordBytes(weightType));
  const preferred = Math.min(affordable, Math.max(CACHED_ARCS, arcCount / PARTITIONS.preferred));
  const size = Math.max(preferred, arcCount / PARTITIONS.most);

  const firstVertex = [0];
  const firstArc = [0];
  const partitionOf = allocateHot(Uint16Array, degrees.length);
  for (let vertex = 0, arcs = 0, held = 0; vertex < degrees.length; vertex++) {
    if (held > 0 && held + degrees[vertex] > size) {
      firstVertex.push(vertex);
      firstArc.push(arcs);
      held = 0;
    }
    partitionOf[vertex] = firstVertex.length - 1;
    held += degrees[vertex];
    arcs += degrees[vertex];
  }

  const byteLength = arcCount * recordBytes(weightType);
  const fits = byteLength <= budgetFor('arcs', workspace);
  return {
    scratch: fits ? allocateBuffer(byteLength) : openTemporary(workspace.tempDir),
    weightType,
    firstVertex: Int32Array.from([...firstVertex, degrees.length]),
    firstArc: Float64Array.from([...firstArc, arcCount]),
    partitionOf,
  };
}

export function tooManyEdgesAtOneVertex(): EicError {
  return new EicError(
    'LIMIT_EXCEEDED',
    `a vertex has more than ${MOST_SHARD_ARCS} edges, the most that eic takes`,
  );
}
