/** Working space that every thread can read and write, in memory or on disk. */
import { bytesOf, copyBytes } from '@eic/graph';
import type { NumberArray } from '@eic/graph';
import { closeTemporary, readTemporary, writeTemporary } from './temporary.js';
import type { TemporaryFile } from './temporary.js';

export type Scratch = ArrayBufferLike | TemporaryFile;

export function isInMemory(scratch: Scratch): scratch is ArrayBufferLike {
  return 'byteLength' in scratch;
}

export function writeScratch(scratch: Scratch, offset: number, array: NumberArray): void {
  const bytes = bytesOf(array);
  if (isInMemory(scratch)) copyBytes(bytes, new Uint8Array(scratch, offset, bytes.length));
  else writeTemporary(scratch, offset, bytes);
}

/** Fills `array` from the scratch space. */
export function readScratch(scratch: Scratch, offset: number, array: NumberArray): void {
  const bytes = bytesOf(array);
  if (isInMemory(scratch)) copyBytes(new Uint8Array(scratch, offset, bytes.length), bytes);
  else readTemporary(scratch, offset, bytes);
}

export function releaseScratch(scratch: Scratch): void {
  if (!isInMemory(scratch)) closeTemporary(scratch);
}
