/**
 * Large typed arrays. The first touch of a page is a fault, which in a virtual machine costs more than the
 * work done on the page, so big arrays ask for huge pages.
 */
import { memoryCapacity } from './capacity.js';
import { libc } from './libc.js';

export type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export interface ArrayType<T extends NumberArray = NumberArray> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Hands out zeroed working arrays, which may lie on disk. */
export interface ArrayAllocator {
  array<T extends NumberArray>(type: ArrayType<T>, length: number): T;
}

const HUGE_PAGE = 2 << 20;
const HUGE_PAGES_FROM = 2 * HUGE_PAGE;
/** For less, loading the native addon to ask would cost more than the faults. */
const HOT_FROM = 1 << 19;
/** glibc starts a large block this far into a page. Making up for it aligns an array with the cache lines. */
const MALLOC_HEADER = 16;
const MAX_VIEW_BYTES = 2 ** 31;

/** Zeroed memory that can be sent to workers without a copy. */
export function allocateBuffer(byteLength: number, hugePages = true): SharedArrayBuffer {
  // Without huge pages, only the stretches that are used take memory.
  if (hugePages && byteLength >= HUGE_PAGES_FROM && byteLength > memoryCapacity())
    throw new RangeError('Array buffer allocation failed');
  const buffer = new SharedArrayBuffer(byteLength);
  if (byteLength >= HUGE_PAGES_FROM) {
    for (let start = 0; start < byteLength; start += MAX_VIEW_BYTES) {
      libc()?.advise(new Uint8Array(buffer, start, Math.min(MAX_VIEW_BYTES, byteLength - start)), hugePages);
    }
  }
  return buffer;
}

export function allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return new type(allocateBuffer(length * type.BYTES_PER_ELEMENT), 0, length);
}

/** For an array that is read at random all the time: padding lets every part of it lie in a huge page. */
export function allocateHot<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  const byteLength = length * type.BYTES_PER_ELEMENT;
  if (byteLength < HOT_FROM) return allocate(type, length);
  return new type(allocateBuffer(byteLength + 2 * HUGE_PAGE), HUGE_PAGE - MALLOC_HEADER, length);
}

/** For an array of which only stretches are used: the rest takes no memory. */
export function allocateSparse<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return new type(allocateBuffer(length * type.BYTES_PER_ELEMENT, false), 0, length);
}

/** The array itself if it has room for `length` elements, else a larger copy. */
export function ensureCapacity<T extends NumberArray>(array: T, length: number, allocator = allocate): T {
  if (length <= array.length) return array;
  const larger = allocator(array.constructor as ArrayType<T>, Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** The same memory, read as another type. */
export function reinterpret<T extends NumberArray>(type: ArrayType<T>, array: NumberArray): T {
  return new type(array.buffer, array.byteOffset, Math.floor(array.byteLength / type.BYTES_PER_ELEMENT));
}

/** The array's bytes, without a copy. */
export function bytesOf(array: NumberArray): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/**
 * Copies bytes to the start of `to`, which must not overlap them. `set` moves unaligned shared memory a
 * byte at a time, eight times slower than `Buffer.fill`, which is a plain memcpy.
 */
export function copyBytes(from: Uint8Array, to: Uint8Array): void {
  if (from.length > 0) bytesOf(to).fill(from, 0, from.length);
}

/** Like `array.fill(value)`, which on shared memory takes two to eight times as long. */
export function fill(array: NumberArray, value: number): void {
  const pattern = new (array.constructor as ArrayType)(new ArrayBuffer(array.BYTES_PER_ELEMENT), 0, 1);
  pattern[0] = value;
  if (array.length > 0) bytesOf(array).fill(value === 0 ? 0 : bytesOf(pattern));
}
