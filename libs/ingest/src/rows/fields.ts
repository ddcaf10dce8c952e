/** Splits lines into fields without making strings. Digits are read on the way, as most fields are integers. */
import { bytesOf } from '@eic/native';
import { CR, LF, SPACE, TAB, ZERO } from '../ascii.js';

export const NOT_INTEGER = -1;

export class Fields {
  count = 0;
  /** Where the next line starts. */
  at = 0;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The value of each field that is all digits, else NOT_INTEGER. Exact up to 15 digits. */
  readonly integers: Float64Array;

  /** Fields past `capacity` are counted and not kept. The last line of `bytes` must be ended. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly capacity: number,
  ) {
    this.starts = new Int32Array(capacity + 1);
    this.ends = new Int32Array(capacity + 1);
    this.integers = new Float64Array(capacity + 1);
  }

  /** Reads a line whose fields are apart by spaces and tabs. */
  readSpaced(): void {
    const { bytes, starts, ends, integers, capacity } = this;
    let { at } = this;
    let count = 0;
    let byte = bytes[at];
    for (; ; count++) {
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      if (byte === LF || byte === CR) break;
      const field = count < capacity ? count : capacity;
      starts[field] = at;
      let value = 0;
      for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
      for (; byte !== SPACE && byte !== LF && byte !== TAB && byte !== CR; byte = bytes[++at])
        value = NOT_INTEGER;
      ends[field] = at;
      integers[field] = value;
    }
    this.count = count;
    this.at = byte === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
  }

  text(field: number): string {
    return bytesOf(this.bytes).toString('utf8', this.starts[field], this.ends[field]);
  }
}
