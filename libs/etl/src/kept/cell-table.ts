/** Cells as the input spells them, until all have shown their column's type. */
import { MAX_ID_DIGITS } from '@eic/core';
import type { ColumnEntry } from '@eic/eicg';
import { isMissingWeight } from '../readers/columns/values.js';
import { readPiece } from '../spool.js';
import type { Piece, Spool } from '../spool.js';

/** A leading zero marks a code, and a longer integer an id that a float64 would round. */
const INTEGER = new RegExp(`^-?(0|[1-9]\\d{0,${MAX_ID_DIGITS - 1}})$`);
const DECIMAL = /^[+-]?(?!\d+$)((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export class CellTable {
  rows = 0;
  /** Undefined while a column has only missing values. */
  private readonly types: (ColumnEntry['type'] | undefined)[] = [];
  /** The decimal mark that each column has shown. */
  private readonly marks: (string | undefined)[] = [];
  private readonly pieces: { piece: Piece; rows: number }[] = [];
  /** The decimal marks that a number may have. */
  decimalMarks: string;

  constructor(
    readonly names: readonly string[],
    private readonly spool: Spool,
    decimalMark = '.',
  ) {
    this.decimalMarks = decimalMark;
  }

  /** Row by row, with an empty text for a missing value. */
  add(rows: number, cells: readonly string[]): void {
    const { length: width } = this.names;
    for (let column = 0; column < width; column++)
      for (let at = column; at < cells.length && this.types[column] !== 'text'; at += width)
        this.observe(column, cells[at]);
    if (rows > 0) this.pieces.push({ piece: this.spool.put(Buffer.from(JSON.stringify(cells))), rows });
    this.rows += rows;
  }

  entry(column: number): ColumnEntry {
    return { name: this.names[column], type: this.types[column] ?? 'number' };
  }

  *blocks(): Generator<{ rows: number; cells: string[] }> {
    for (const { piece, rows } of this.pieces)
      yield { rows, cells: JSON.parse(readPiece(piece).toString()) as string[] };
  }

  private observe(column: number, cell: string): void {
    const { types, marks } = this;
    if (INTEGER.test(cell)) types[column] ??= 'integer';
    else if (!isMissingWeight(cell)) {
      const mark = /[.,]/.exec(cell)?.[0];
      const fits =
        mark === undefined || (this.decimalMarks.includes(mark) && mark === (marks[column] ??= mark));
      types[column] =
        fits && DECIMAL.test(cell.replace(',', '.')) && !Number.isNaN(numberIn(cell)) ? 'number' : 'text';
    }
  }
}

/** For a cell of a column of numbers. NaN for a missing one. */
export function numberIn(cell: string): number {
  const value = cell === '' ? NaN : Number(cell.replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}
