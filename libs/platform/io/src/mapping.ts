/** A whole file in memory, shared by every thread. */
import type { ArrayType, NumberArray } from '@eic/graph';
import { allocateBuffer, libc } from '@eic/native';
import type { Libc } from '@eic/native';
import { readScratch, writeScratch } from './scratch.js';
import type { TemporaryFile } from './temporary.js';

/** The address of a mapping, or where mapping is unavailable a copy. Either can be sent to a worker. */
export interface Mapping {
  readonly memory: bigint | ArrayBufferLike;
  readonly byteLength: number;
}

const COPY_BYTES = 1 << 30;
const ZERO_BYTES = 1 << 20;
/** A smaller file is read sooner than the native addon loads. */
const MAP_FROM = 8 << 20;

/** V8 counts each buffer as memory, and collects garbage for every 64 MB of them. So the views of a mapping share one. */
const MAX_WHOLE_VIEW = 2 ** 31;
let lastViewed: (Mapping & { buffer: ArrayBuffer }) | undefined;

/** The mapping stays valid after the file is closed, renamed over or deleted. */
export function mapFile(file: TemporaryFile, byteLength: number): Mapping {
  const address = byteLength < MAP_FROM ? undefined : libc()?.map(file.descriptor, byteLength);
  if (address !== undefined) return { memory: address, byteLength };
  const memory = allocateBuffer(byteLength);
  for (let offset = 0; offset < byteLength; offset += COPY_BYTES) {
    readScratch(file, offset, new Uint8Array(memory, offset, Math.min(COPY_BYTES, byteLength - offset)));
  }
  return { memory, byteLength };
}

/** Zeroed memory that an empty file backs. The zeros are written, so that a full disk is an error and no SIGBUS. */
export function mapWritable(file: TemporaryFile, byteLength: number): Mapping {
  const zeros = new Uint8Array(ZERO_BYTES);
  for (let offset = 0; offset < byteLength; offset += zeros.length) writeScratch(file, offset, zeros);
  return { memory: libc()?.map(file.descriptor, byteLength, true) ?? allocateBuffer(byteLength), byteLength };
}

/** What is not cached yet then comes from the disk in huge pages, which makes random reads about a sixth faster. */
export function expectWholeRead(mapping: Mapping, bytes: number): void {
  for (let offset = 0; isMapped(mapping) && offset < bytes; offset += COPY_BYTES) {
    libc()?.advise(viewOf(mapping, Uint8Array, offset, Math.min(COPY_BYTES, bytes - offset)), true);
  }
}

/** The file is large enough to be worth mapping, and was copied all the same. */
export function failedToMap(mapping: Mapping): boolean {
  return mapping.byteLength >= MAP_FROM && !isMapped(mapping);
}

function isMapped(mapping: Mapping): boolean {
  return typeof mapping.memory === 'bigint';
}

/** No thread may touch a view of the mapping afterwards. */
export function unmap({ memory, byteLength }: Mapping): void {
  if (typeof memory === 'bigint') libc()?.unmap(memory, byteLength);
}

export function viewOf<T extends NumberArray>(
  mapping: Mapping,
  type: ArrayType<T>,
  offset: number,
  length: number,
): T {
  const { memory } = mapping;
  const byteLength = length * type.BYTES_PER_ELEMENT;
  // Nothing else stands between a wrong offset and memory that is not ours.
  if (!(offset >= 0 && length >= 0 && offset + byteLength <= mapping.byteLength)) {
    throw new RangeError(`bytes ${offset} to ${offset + byteLength} lie outside the file`);
  }
  if (length === 0) return new type(new ArrayBuffer(0), 0, 0);
  if (typeof memory !== 'bigint') return new type(memory, offset, length);
  const native = libc() as Libc;
  if (mapping.byteLength > MAX_WHOLE_VIEW)
    return new type(native.view(memory + BigInt(offset), byteLength), 0, length);
  if (lastViewed?.memory !== memory || lastViewed.byteLength !== mapping.byteLength)
    lastViewed = { ...mapping, buffer: native.view(memory, mapping.byteLength) };
  return new type(lastViewed.buffer, offset, length);
}
