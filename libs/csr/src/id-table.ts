/**
 * Numbers ids by first appearance. It lives in typed arrays, because a Map holds only 2^24 entries, and its
 * size follows the number of ids, not the largest.
 */
import {
  EicError,
  MOST_VERTICES,
  hashOfBytes,
  hashOfInteger,
  textKey,
  textKeyLength,
  textKeyStart,
} from '@eic/graph';
import { allocate, allocateHot, withRoom } from '@eic/native';

export const MOST_TEXT_BYTES = 2 ** 31 - 1;
/** Integers below this are only in `direct`, and never hashed. */
const SMALL = 1 << 21;
/** The numbers of a batch of keys. As a constant, it is compiled into the loops. */
const FOUND = new Int32Array(4096);

export class IdTable {
  count = 0;
  /** The key of each id; those of text ids point into `text`. */
  keys: Float64Array = allocate(Float64Array, 1024);
  text: Uint8Array = allocate(Uint8Array, 1024);
  textBytes = 0;
  /** Open addressing. Here and in `direct`, an entry is an id's number plus one. */
  private slots: Int32Array = allocate(Int32Array, 2048);
  private hashedCount = 0;
  /**
   * Indexed by the id itself: the small integers, and as a shortcut the larger ones while they are dense. The last
   * entry stays vacant.
   */
  private direct: Int32Array = allocate(Int32Array, 1024);

  /** Writes the number of each key to `numbers`, adding ids that are new. */
  internAll(keys: Float64Array, text: Uint8Array, numbers: Int32Array): void {
    for (let start = 0; start < keys.length; start += FOUND.length) {
      const count = Math.min(FOUND.length, keys.length - start);
      findDirect(this.direct, keys, start, count);
      for (let index = 0; index < count; index++) {
        if (FOUND[index] < 0) FOUND[index] = this.intern(keys[start + index], text);
      }
      numbers.set(FOUND.subarray(0, count), start);
    }
  }

  intern(key: number, text: Uint8Array): number {
    if (key >= 0 && key < this.direct.length && this.direct[key] !== 0) return this.direct[key] - 1;
    const number = isSmall(key) ? this.add(key, text) : this.internHashed(key, text);
    if (key >= 0 && key < Math.max(SMALL, 2 * this.count)) {
      this.direct = withRoom(this.direct, key + 2, allocateHot);
      this.direct[key] = number + 1;
    }
    return number;
  }

  /** The numbers by ascending id, if all ids are in `direct`: that needs no sorting. */
  directOrder(): Int32Array | undefined {
    const { direct, count } = this;
    // One more place, for the vacant entries after the last id.
    const numbers = allocate(Int32Array, count + 1);
    let found = 0;
    for (let id = 0; id < direct.length; id++) {
      numbers[found] = direct[id] - 1;
      found += Math.sign(direct[id]);
    }
    return found === count ? numbers.subarray(0, count) : undefined;
  }

  private internHashed(key: number, text: Uint8Array): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = hashOf(key, text) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = keys[slots[slot] - 1];
      if (key >= 0 ? known === key : known < 0 && sameText(known, this.text, key, text))
        return slots[slot] - 1;
    }
    const number = this.add(key, text);
    slots[slot] = number + 1;
    if (++this.hashedCount > 0.6 * slots.length) this.rehash();
    return number;
  }

  private add(key: number, text: Uint8Array): number {
    if (this.count === MOST_VERTICES) throw tooManyVertices();
    const number = this.count++;
    this.keys = withRoom(this.keys, this.count);
    this.keys[number] = key >= 0 ? key : this.keepText(key, text);
    return number;
  }

  private keepText(key: number, text: Uint8Array): number {
    const from = textKeyStart(key);
    const length = textKeyLength(key);
    const start = this.textBytes;
    this.textBytes += length;
    if (this.textBytes > MOST_TEXT_BYTES) throw tooMuchText();
    this.text = withRoom(this.text, this.textBytes);
    for (let index = 0; index < length; index++) this.text[start + index] = text[from + index];
    return textKey(start, length);
  }

  private rehash(): void {
    const slots = allocateHot(Int32Array, 2 * this.slots.length);
    const mask = slots.length - 1;
    for (let number = 0; number < this.count; number++) {
      if (isSmall(this.keys[number])) continue;
      let slot = hashOf(this.keys[number], this.text) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}

/** Fills FOUND, with -1 for the keys that `direct` does not have. */
function findDirect(direct: Int32Array, keys: Float64Array, start: number, count: number): void {
  const vacant = direct.length - 1;
  for (let index = 0; index < count; index++) {
    const key = keys[start + index];
    FOUND[index] = key >= 0 && key < vacant ? key | 0 : vacant;
  }
  FOUND.fill(vacant, count);
  // The fewer instructions lie between these cache misses, the more of them overlap.
  for (let index = 0; index < count; index += 2) {
    FOUND[index] = direct[FOUND[index]] - 1;
    FOUND[index + 1] = direct[FOUND[index + 1]] - 1;
  }
}

export function tooManyVertices(): EicError {
  return new EicError(
    'LIMIT_EXCEEDED',
    `the graph has more than ${MOST_VERTICES} vertices, the most that eic takes`,
  );
}

export function tooMuchText(): EicError {
  return new EicError('LIMIT_EXCEEDED', 'the text ids add up to more than 2 GiB', {
    hint: 'Use shorter ids.',
  });
}

function isSmall(key: number): boolean {
  return key >= 0 && key < SMALL;
}

function hashOf(key: number, text: Uint8Array): number {
  if (key >= 0) return hashOfInteger(key);
  const start = textKeyStart(key);
  return hashOfBytes(text, start, start + textKeyLength(key));
}

function sameText(
  firstKey: number,
  firstText: Uint8Array,
  secondKey: number,
  secondText: Uint8Array,
): boolean {
  const length = textKeyLength(firstKey);
  if (length !== textKeyLength(secondKey)) return false;
  const first = textKeyStart(firstKey);
  const second = textKeyStart(secondKey);
  for (let index = 0; index < length; index++) {
    if (firstText[first + index] !== secondText[second + index]) return false;
  }
  return true;
}
