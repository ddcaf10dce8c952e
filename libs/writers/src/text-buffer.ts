/** Numbers as bytes. Rows number in the millions, so integers never become strings. */
import { copyBytes, ensureCapacity } from '@eic/native';

/** No float64 prints longer. */
export const MAX_NUMBER_BYTES = 25;

const ZERO = 0x30;

/** The four digits of every number below 10,000, packed so that one store writes them. */
const FOUR_DIGITS = new Uint32Array(10_000);

/** Not at load time: a run that writes no rows should not wait for it. */
function fillDigits(): void {
  const pairs = Uint16Array.from(
    { length: 100 },
    (_, value) => (ZERO + Math.floor(value / 10)) | ((ZERO + (value % 10)) << 8),
  );
  for (let high = 0; high < 100; high++) {
    for (let low = 0; low < 100; low++) FOUR_DIGITS[100 * high + low] = pairs[high] | (pairs[low] << 16);
  }
}

export class TextBuffer {
  length = 0;
  private view: DataView;

  constructor(public bytes: Uint8Array) {
    if (FOUR_DIGITS[0] === 0) fillDigits();
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Many bytes at once, with room made for them. */
  block(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    copyBytes(bytes, this.bytes.subarray(this.length));
    this.length += bytes.length;
  }

  /** The methods below do not check for room. */
  reserve(more: number): void {
    if (this.length + more + 4 <= this.bytes.length) return;
    this.bytes = ensureCapacity(this.bytes, this.length + more + 4);
    this.view = new DataView(this.bytes.buffer);
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  raw(text: Uint8Array): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text[index];
  }

  /** A finite number, at least 0, in the shortest form that reads back to the same float64. */
  number(value: number): void {
    if ((value | 0) === value) return this.integer(value | 0);
    const text = String(value);
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  private integer(value: number): void {
    if (value < 1e4) return this.leadingDigits(value);
    const high = (value / 1e4) | 0;
    if (high < 1e4) {
      this.leadingDigits(high);
    } else {
      this.leadingDigits((high / 1e4) | 0);
      this.fourDigits(high % 1e4);
    }
    this.fourDigits(value - high * 1e4);
  }

  private leadingDigits(value: number): void {
    const zeros = +(value < 10) + +(value < 100) + +(value < 1000);
    this.view.setUint32(this.length, FOUR_DIGITS[value] >>> (8 * zeros), true);
    this.length += 4 - zeros;
  }

  private fourDigits(value: number): void {
    this.view.setUint32(this.length, FOUR_DIGITS[value], true);
    this.length += 4;
  }
}
