/**
 * A stable radix sort of fixed-size records. Sorting by several fields is sorting by each, least
 * significant first. Non-negative floats sort as their bits do, so one routine serves every weight type.
 */
import { allocateHot } from '@eic/native';

const MOST_DIGIT_BITS = 12;

export function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}

export class Records {
  /** `width` words a record. Sorting swaps it with a spare, so do not hold on to it. */
  words: Int32Array;
  count = 0;
  private spare: Int32Array;
  private readonly starts = new Int32Array(1 << MOST_DIGIT_BITS);

  constructor(
    readonly width: 3 | 4,
    capacity: number,
  ) {
    this.words = allocateHot(Int32Array, width * capacity);
    this.spare = allocateHot(Int32Array, width * capacity);
  }

  /** Sorts by the low `bits` of one word of the record, as an unsigned number. */
  sortBy(word: number, bits: number): void {
    const digitBits = Math.ceil(bits / Math.ceil(bits / MOST_DIGIT_BITS));
    for (let shift = 0; shift < bits; shift += digitBits) {
      const mask = (1 << Math.min(digitBits, bits - shift)) - 1;
      if (this.findStarts(word, shift, mask)) this.distribute(word, shift, mask);
    }
  }

  /** False if all records have the same digit, which leaves nothing to do. */
  private findStarts(word: number, shift: number, mask: number): boolean {
    const { words, starts, width, count } = this;
    starts.fill(0, 0, mask + 1);
    for (let at = word, end = count * width; at < end; at += width) starts[(words[at] >> shift) & mask]++;
    for (let digit = 0, start = 0; digit <= mask; digit++) {
      const size = starts[digit];
      if (size === count) return false;
      starts[digit] = start;
      start += size * width;
    }
    return true;
  }

  private distribute(word: number, shift: number, mask: number): void {
    const { words, spare, starts, width } = this;
    for (let from = 0, end = this.count * width; from < end; from += width) {
      const digit = (words[from + word] >> shift) & mask;
      const to = starts[digit];
      starts[digit] = to + width;
      spare[to] = words[from];
      spare[to + 1] = words[from + 1];
      spare[to + 2] = words[from + 2];
      if (width === 4) spare[to + 3] = words[from + 3];
    }
    this.words = spare;
    this.spare = words;
  }
}
