/** Cells as UTF-8 in one array. Millions of strings would cost more to send and to collect than to read. */
import { bufferOf } from '@eic/native';

export interface PackedCells {
  /** Where each cell starts, and where the last one ends. */
  offsets: Int32Array;
  bytes: Uint8Array;
}

const FIRST_CAPACITY = 1024;
const MAX_BYTES_PER_CODE_UNIT = 3;

export class CellPacker {
  private offsets = new Int32Array(FIRST_CAPACITY);
  private bytes = new Uint8Array(FIRST_CAPACITY);
  private count = 0;

  addBytes(source: Uint8Array, start: number, end: number): void {
    let to = this.reserve(end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.offsets[++this.count] = to;
  }

  addText(text: string): void {
    const start = this.reserve(MAX_BYTES_PER_CODE_UNIT * text.length);
    this.offsets[++this.count] = text === '' ? start : start + bufferOf(this.bytes).write(text, start);
  }

  finish(): PackedCells {
    const { offsets, bytes, count } = this;
    return { offsets: offsets.slice(0, count + 1), bytes: bytes.slice(0, offsets[count]) };
  }

  clear(): void {
    this.count = 0;
  }

  /** Makes room for one more cell, and gives its start. */
  private reserve(length: number): number {
    const { offsets, bytes, count } = this;
    if (count + 1 === offsets.length) (this.offsets = new Int32Array(2 * offsets.length)).set(offsets);
    if (offsets[count] + length > bytes.length)
      (this.bytes = new Uint8Array(2 * bytes.length + length)).set(bytes);
    return offsets[count];
  }
}

export function packCells(texts: readonly string[]): PackedCells {
  const packer = new CellPacker();
  for (const text of texts) packer.addText(text);
  return packer.finish();
}

export function packedText({ offsets, bytes }: PackedCells, cell: number): string {
  return bufferOf(bytes).toString('utf8', offsets[cell], offsets[cell + 1]);
}
