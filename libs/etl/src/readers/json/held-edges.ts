/** Edges that wait until the whole input has shown what they mean: the first in memory, the rest on disk. */
import type { EdgeBatch } from '@eic/core';
import { openTemporary, readScratch, releaseScratch, writeScratch } from '@eic/io';
import type { Scratch, TemporaryFile } from '@eic/io';
import { allocate, allocateBuffer, ensureCapacity } from '@eic/native';

const MEMORY_BYTES = 16 << 20;
/** Two ends and a weight, and then a byte for the direction. */
const NUMBER_BYTES = 24;
const EDGE_BYTES = NUMBER_BYTES + 1;

export interface HeldBatch extends EdgeBatch {
  directions: Uint8Array;
  weightName?: string;
}

interface StoredBatch {
  readonly scratch: Scratch;
  readonly offset: number;
  readonly count: number;
  readonly textBytes: number;
  readonly weightName?: string;
}

export class HeldEdges {
  private readonly stored: StoredBatch[] = [];
  private file?: TemporaryFile;
  private bytes = 0;

  constructor(private readonly tempDir?: string) {}

  add({ count, ends, weights, text, directions, weightName }: HeldBatch): void {
    const size = EDGE_BYTES * count + text.length;
    const fits = this.bytes + size <= MEMORY_BYTES;
    const scratch = fits ? allocateBuffer(size) : (this.file ??= openTemporary(this.tempDir));
    const offset = fits ? 0 : this.bytes;
    writeScratch(scratch, offset, ends.subarray(0, 2 * count));
    writeScratch(scratch, offset + 16 * count, weights.subarray(0, count));
    writeScratch(scratch, offset + NUMBER_BYTES * count, directions);
    writeScratch(scratch, offset + EDGE_BYTES * count, text);
    this.stored.push({ scratch, offset, count, textBytes: text.length, weightName });
    this.bytes += size;
  }

  /** Copies that may be changed, each valid until the next is asked for. */
  *batches(): Generator<HeldBatch> {
    let space = allocate(Float64Array, 0);
    for (const { scratch, offset, count, textBytes, weightName } of this.stored) {
      space = ensureCapacity(space, Math.ceil((EDGE_BYTES * count + textBytes) / 8));
      const bytes = new Uint8Array(space.buffer, 0, EDGE_BYTES * count + textBytes);
      readScratch(scratch, offset, bytes);
      const ends = space.subarray(0, 2 * count);
      const weights = space.subarray(2 * count, 3 * count);
      const directions = bytes.subarray(NUMBER_BYTES * count, EDGE_BYTES * count);
      yield { count, ends, weights, directions, text: bytes.subarray(EDGE_BYTES * count), weightName };
    }
  }

  close(): void {
    if (this.file) releaseScratch(this.file);
  }
}
