/** Bytes that wait for the end of the input: the first in memory, the rest in a temporary file. */
import type { ByteStream } from '@eic/eicg';
import type { NumberArray } from '@eic/graph';
import { openTemporary, readScratch, releaseScratch, writeScratch } from '@eic/io';
import type { Scratch, TemporaryFile } from '@eic/io';
import { allocateBuffer } from '@eic/native';

const MEMORY_BYTES = 16 << 20;

export interface Piece {
  readonly scratch: Scratch;
  readonly offset: number;
  readonly byteLength: number;
}

export class Spool {
  private file?: TemporaryFile;
  private bytes = 0;

  constructor(private readonly tempDir?: string) {}

  /** Stores the arrays one after the other. */
  put(...arrays: readonly NumberArray[]): Piece {
    const byteLength = arrays.reduce((sum, array) => sum + array.byteLength, 0);
    const fits = this.bytes + byteLength <= MEMORY_BYTES;
    const scratch = fits ? allocateBuffer(byteLength) : (this.file ??= openTemporary(this.tempDir));
    const offset = fits ? 0 : this.bytes;
    arrays.reduce((at, array) => (writeScratch(scratch, at, array), at + array.byteLength), offset);
    this.bytes += byteLength;
    return { scratch, offset, byteLength };
  }

  close(): void {
    if (this.file) releaseScratch(this.file);
  }
}

/** A copy, in a buffer of its own. */
export function readPiece({ scratch, offset, byteLength }: Piece): Buffer<ArrayBuffer> {
  const bytes = Buffer.allocUnsafeSlow(byteLength);
  readScratch(scratch, offset, bytes);
  return bytes;
}

/**
 * Gives a way to copies that share one buffer, so each is valid until the next. With a buffer for each, a pass over
 * many pieces would leave the collector more garbage than a small budget allows.
 */
export function createPieceReader(): (piece: Piece) => Uint8Array {
  let space = new Uint8Array(0);
  return ({ scratch, offset, byteLength }) => {
    if (space.length < byteLength) space = new Uint8Array(2 * byteLength);
    const bytes = space.subarray(0, byteLength);
    readScratch(scratch, offset, bytes);
    return bytes;
  };
}

export function streamOf(pieces: readonly Piece[]): ByteStream {
  return {
    byteLength: pieces.reduce((sum, { byteLength }) => sum + byteLength, 0),
    *chunks() {
      const read = createPieceReader();
      for (const piece of pieces) yield read(piece);
    },
  };
}
