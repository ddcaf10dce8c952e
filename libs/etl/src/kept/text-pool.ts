/** The texts of all columns, one after the other. */
import { EicError } from '@eic/core';
import type { Piece, Spool } from '../spool.js';

/**
 * For the texts that are remembered, to be stored once. It does not follow the budget, so that a file's bytes do not.
 * A column that has used up its share starts afresh.
 */
const MEMORY_BYTES = 32 << 20;
const ENTRY_BYTES = 80;
const PIECE_LENGTH = 1 << 18;

export class TextPool {
  readonly offsets: Piece[] = [];
  readonly bytes: Piece[] = [];
  private count = 0;
  private total = 0;
  private flushed = 0;
  private pending = { ends: [0], texts: [] as string[] };

  constructor(
    private readonly spool: Spool,
    private readonly columnCount: number,
  ) {}

  /** Gives a column its way from a cell to the number of its text. */
  createEncoder(): (cell: string) => number {
    const known = new Map<string, number>();
    let size = 0;
    return (cell) => {
      if (cell === '') return NaN;
      const number = known.get(cell);
      if (number !== undefined) return number;
      if ((size += ENTRY_BYTES + cell.length) > MEMORY_BYTES / this.columnCount) {
        known.clear();
        size = 0;
      }
      known.set(cell, this.count);
      return this.append(cell);
    };
  }

  flush(): void {
    const { ends, texts } = this.pending;
    if (texts.length === 0) return;
    this.offsets.push(this.spool.put(Int32Array.from(ends)));
    this.bytes.push(this.spool.put(Buffer.from(texts.join(''))));
    this.pending = { ends: [], texts: [] };
    this.flushed = this.total;
  }

  private append(cell: string): number {
    // Two halves of a surrogate pair must not meet when the texts are joined.
    const text = cell.replace(/\p{Surrogate}/gu, '\ufffd');
    if ((this.total += Buffer.byteLength(text)) >= 2 ** 31)
      throw new EicError('LIMIT_EXCEEDED', 'the texts of the kept columns add up to more than 2 GiB', {
        hint: 'Keep fewer columns.',
      });
    this.pending.ends.push(this.total);
    this.pending.texts.push(text);
    if (this.total - this.flushed >= PIECE_LENGTH) this.flush();
    return this.count++;
  }
}
