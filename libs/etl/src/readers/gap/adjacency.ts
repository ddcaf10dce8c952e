/** One graph of a GAP file: its offsets, then its arcs. */
import { allocateBatch } from '@eic/core';
import type { EdgeBatch } from '@eic/core';
import type { ByteReader } from '@eic/io';
import { ensureCapacity, reinterpret } from '@eic/native';
import { badGapFile } from './header.js';
import type { GapHeader } from './header.js';

const CHUNK = 1 << 16;

async function readWords(bytes: ByteReader, into: Int32Array, part: string): Promise<void> {
  if ((await bytes.read(reinterpret(Uint8Array, into))) < into.byteLength) {
    throw badGapFile(`it is cut short within its ${part}`);
  }
}

/** Memory grows with the offsets that arrive, not with what the header promises. */
export async function readOffsets(bytes: ByteReader, { vertices, arcs }: GapHeader): Promise<Float64Array> {
  const halves = new Int32Array(2 * CHUNK);
  let offsets: Float64Array = new Float64Array(0);
  let previous = 0;
  for (let start = 0; start <= vertices; start += CHUNK) {
    const count = Math.min(CHUNK, vertices + 1 - start);
    await readWords(bytes, halves.subarray(0, 2 * count), 'offsets');
    offsets = ensureCapacity(offsets, start + count);
    for (let index = 0; index < count; index++) {
      const offset = (halves[2 * index] >>> 0) + halves[2 * index + 1] * 2 ** 32;
      if (offset < previous)
        throw badGapFile(`its offsets fall from ${previous} to ${offset} at vertex ${start + index}`);
      offsets[start + index] = previous = offset;
    }
  }
  if (offsets[0] !== 0 || previous !== arcs) {
    throw badGapFile(`its offsets run from ${offsets[0]} to ${previous}, expected 0 to ${arcs}`);
  }
  return offsets;
}

/** Targets are checked and weights are not. Each batch is valid until the next is asked for. */
export async function* readArcs(
  bytes: ByteReader,
  { vertices, arcs }: GapHeader,
  offsets: Float64Array,
  weighted: boolean,
): AsyncGenerator<EdgeBatch> {
  const stride = weighted ? 2 : 1;
  const words = new Int32Array(stride * CHUNK);
  const batch = allocateBatch(CHUNK);
  const { ends, weights } = batch;
  let owner = 0;

  function decode(start: number, count: number): void {
    for (let index = 0; index < count; index++) {
      while (offsets[owner + 1] <= start + index) owner++;
      const target = words[stride * index];
      if (target < 0 || target >= vertices) {
        throw badGapFile(
          `vertex ${owner} has an arc to ${target}, but the vertices are 0 to ${vertices - 1}`,
        );
      }
      ends[2 * index] = owner;
      ends[2 * index + 1] = target;
      weights[index] = weighted ? words[2 * index + 1] : 1;
    }
  }

  for (let start = 0; start < arcs; start += CHUNK) {
    batch.count = Math.min(CHUNK, arcs - start);
    await readWords(bytes, words.subarray(0, stride * batch.count), 'arcs');
    decode(start, batch.count);
    yield batch;
  }
}
