/** Cells as the input spells them, until all have shown their column's type. */
import { MAX_ID_DIGITS } from '@eic/core';
import type { ColumnEntry } from '@eic/eicg';
import { COMMA, DOT, MINUS, ZERO } from '../readers/ascii.js';
import { packedText } from '../readers/cells.js';
import type { PackedCells } from '../readers/cells.js';
import { isMissingWeight } from '../readers/columns/values.js';
import { parseDecimal } from '../readers/rows/decimal.js';
import { readPiece } from '../spool.js';
import type { Piece, Spool } from '../spool.js';

const DECIMAL = /^[+-]?(?!\d+$)((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Row by row, with an empty cell for a missing value. */
export interface CellBlock extends PackedCells {
  rows: number;
}

export class CellTable {
  rows = 0;
  /** Undefined while a column has only missing values. */
  private readonly types: (ColumnEntry['type'] | undefined)[] = [];
  /** The decimal mark that each column has shown. */
  private readonly marks: (string | undefined)[] = [];
  private readonly pieces: { piece: Piece; rows: number; cells: number }[] = [];
  /** The decimal marks that a number may have. */
  decimalMarks: string;

  constructor(
    readonly names: readonly string[],
    private readonly spool: Spool,
    decimalMark = '.',
  ) {
    this.decimalMarks = decimalMark;
  }

  /** Rows that have no cells at all may leave them out. */
  add(rows: number, packed: PackedCells): void {
    const { length: width } = this.names;
    const cells = packed.offsets.length - 1;
    for (let column = 0; column < width; column++)
      for (let cell = column; cell < cells && this.types[column] !== 'text'; cell += width)
        this.observe(column, packed, cell);
    if (rows > 0) this.pieces.push({ piece: this.spool.put(packed.offsets, packed.bytes), rows, cells });
    this.rows += rows;
  }

  entry(column: number): ColumnEntry {
    return { name: this.names[column], type: this.types[column] ?? 'number' };
  }

  *blocks(): Generator<CellBlock> {
    for (const { piece, rows, cells } of this.pieces) {
      const { buffer } = readPiece(piece);
      const offsets = new Int32Array(buffer, 0, cells + 1);
      const bytes = new Uint8Array(buffer, offsets.byteLength);
      yield { rows, bytes, offsets: cells > 0 ? offsets : new Int32Array(rows * this.names.length + 1) };
    }
  }

  /** Gives a column of numbers its way from a cell to its value. NaN for a missing one. */
  createEncoder(column: number): (bytes: Uint8Array, start: number, end: number) => number {
    const point = this.marks[column] === ',' ? COMMA : DOT;
    return (bytes, start, end) => (start < end ? parseDecimal(bytes, start, end, point) : NaN);
  }

  private observe(column: number, packed: PackedCells, cell: number): void {
    const { types, marks } = this;
    const { bytes, offsets } = packed;
    const end = offsets[cell + 1];
    if (offsets[cell] === end) return;
    const afterInteger = skipInteger(bytes, offsets[cell], end);
    if (afterInteger === end) return void (types[column] ??= 'integer');
    const hasKnownMark = afterInteger >= 0 && bytes[afterInteger] === marks[column]?.charCodeAt(0);
    if (hasKnownMark && skipDigits(bytes, afterInteger + 1, end) === end) return;
    const text = packedText(packed, cell);
    if (isMissingWeight(text)) return;
    const mark = /[.,]/.exec(text)?.[0];
    const fits =
      mark === undefined || (this.decimalMarks.includes(mark) && mark === (marks[column] ??= mark));
    const withPoint = text.replace(',', '.');
    types[column] = fits && DECIMAL.test(withPoint) && Number.isFinite(Number(withPoint)) ? 'number' : 'text';
  }
}

/** -1 for none. A leading zero marks a code, and a longer integer an id that a float64 would round. */
function skipInteger(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const digits = skipDigits(bytes, first, end) - first;
  return digits > 0 && digits <= (bytes[first] === ZERO ? 1 : MAX_ID_DIGITS) ? first + digits : -1;
}

function skipDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
  return at;
}
