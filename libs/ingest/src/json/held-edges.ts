/** Edges that wait until the whole input has shown what they mean: the first in memory, the rest on disk. */
import type { EdgeBatch } from '@eic/graph';
import { openTemporary, readScratch, releaseScratch, writeScratch } from '@eic/io';
import type { Scratch, TemporaryFile } from '@eic/io';
import { allocate, allocateBuffer, withRoom } from '@eic/native';

const MEMORY_BYTES = 16 << 20;
const EDGE_BYTES = 24;

interface Run {
  readonly scratch: Scratch;
  readonly offset: number;
  readonly count: number;
  readonly textBytes: number;
  readonly weightName?: string;
}

export class HeldEdges {
  private readonly runs: Run[] = [];
  private file?: TemporaryFile;
  private bytes = 0;

  constructor(private readonly tempDir?: string) {}

  add({ count, ends, weights, text }: EdgeBatch, weightName?: string): void {
    const size = EDGE_BYTES * count + text.length;
    const fits = this.bytes + size <= MEMORY_BYTES;
    const scratch = fits ? allocateBuffer(size) : (this.file ??= openTemporary(this.tempDir));
    const offset = fits ? 0 : this.bytes;
    writeScratch(scratch, offset, ends.subarray(0, 2 * count));
    writeScratch(scratch, offset + 16 * count, weights.subarray(0, count));
    writeScratch(scratch, offset + EDGE_BYTES * count, text);
    this.runs.push({ scratch, offset, count, textBytes: text.length, weightName });
    this.bytes += size;
  }

  /** Copies that may be changed, each valid until the next is asked for. */
  *batches(): Generator<EdgeBatch & { weightName?: string }> {
    let space = allocate(Float64Array, 0);
    for (const { scratch, offset, count, textBytes, weightName } of this.runs) {
      space = withRoom(space, 3 * count + Math.ceil(textBytes / 8));
      const bytes = new Uint8Array(space.buffer, 0, EDGE_BYTES * count + textBytes);
      readScratch(scratch, offset, bytes);
      const ends = space.subarray(0, 2 * count);
      const weights = space.subarray(2 * count, 3 * count);
      yield { count, ends, weights, text: bytes.subarray(EDGE_BYTES * count), weightName };
    }
  }

  close(): void {
    if (this.file) releaseScratch(this.file);
  }
}
