/** Cells as the input spells them, until all have shown their column's type. */
import type { ColumnEntry } from '@eic/eicg';
import { MAX_ID_DIGITS, option, quote } from '@eic/graph';
import { bufferOf } from '@eic/native';
import { COMMA, DOT, MINUS, ZERO } from '../ascii.js';
import { packedText } from '../cells.js';
import type { PackedCells } from '../cells.js';
import { spelledOut } from '../columns/names.js';
import { isMissingWeight } from '../columns/values.js';
import { parseDecimal } from '../rows/decimal.js';
import { EITHER_POINT, groupedValue } from '../rows/grouped-digits.js';
import { createPieceReader } from '../spool.js';
import type { Piece, Spool } from '../spool.js';

const DECIMAL = /^[+-]?(?!\d+$)((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** In these, 1.10 is not 1.1. */
const LABELS = /(^| )(name|label|title|ref|code|id|key)$/;

/** Row by row, with an empty cell for a missing value. */
export interface CellChunk extends PackedCells {
  rows: number;
}

export class CellTable {
  rows = 0;
  /** Undefined while a column has only missing values. */
  private readonly types: (ColumnEntry['type'] | undefined)[] = [];
  /** The decimal mark that each column has shown. */
  private readonly marks: (string | undefined)[] = [];
  private readonly pieces: { piece: Piece; rows: number; cells: number }[] = [];
  /** A column's first value like 1.500, until another shows that its points are decimal ones. */
  private readonly eitherPoints: (string | undefined)[] = [];
  private readonly holdsLabels: boolean[];
  /** Spreadsheets turn to semicolons just where the comma is the decimal mark. */
  hasSemicolons = false;

  constructor(
    readonly names: readonly string[],
    private readonly spool: Spool,
    private readonly decimalMark?: '.' | ',',
  ) {
    this.holdsLabels = names.map((name) => LABELS.test(spelledOut(name)));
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

  /** Each is valid until the next. */
  *chunks(): Generator<CellChunk> {
    const read = createPieceReader();
    for (const { piece, rows, cells } of this.pieces) {
      const stored = read(piece);
      const offsets = new Int32Array(stored.buffer, 0, cells + 1);
      const bytes = stored.subarray(offsets.byteLength);
      yield { rows, bytes, offsets: cells > 0 ? offsets : new Int32Array(rows * this.names.length + 1) };
    }
  }

  /** Gives a column of numbers its way from a cell to its value. NaN for a missing one. */
  createEncoder(column: number): (bytes: Uint8Array, start: number, end: number) => number {
    const { decimalMark } = this;
    const point = (decimalMark ?? this.marks[column]) === ',' ? COMMA : DOT;
    return (bytes, start, end) => {
      const value = start < end ? parseDecimal(bytes, start, end, point) : NaN;
      return decimalMark && start < end && Number.isNaN(value)
        ? groupedValue(bufferOf(bytes).toString('utf8', start, end), decimalMark)
        : value;
    };
  }

  doubts(): string[] {
    return this.eitherPoints.flatMap((text, column) =>
      text === undefined || this.types[column] === 'text'
        ? []
        : `the point in ${quote(text)}, in column ${quote(this.names[column])}, is taken as the decimal mark; if it groups thousands, use ${option('decimalMark', ',')}`,
    );
  }

  private observe(column: number, packed: PackedCells, cell: number): void {
    const { types, marks, eitherPoints, decimalMark } = this;
    const { bytes, offsets } = packed;
    const end = offsets[cell + 1];
    if (offsets[cell] === end) return;
    const afterInteger = skipInteger(bytes, offsets[cell], end);
    if (afterInteger === end) return void (types[column] ??= 'integer');
    const hasKnownMark = afterInteger >= 0 && bytes[afterInteger] === marks[column]?.charCodeAt(0);
    if (hasKnownMark && !eitherPoints[column] && skipDigits(bytes, afterInteger + 1, end) === end) return;
    const text = packedText(packed, cell);
    if (isMissingWeight(text)) return;
    if (this.holdsLabels[column]) return void (types[column] = 'text');
    if (decimalMark && !Number.isNaN(groupedValue(text, decimalMark))) return void (types[column] = 'number');
    const mark = /[.,]/.exec(text)?.[0];
    const isOpen = this.hasSemicolons && !decimalMark;
    if (isOpen && mark === '.' && !EITHER_POINT.test(text)) eitherPoints[column] = undefined;
    else if (isOpen && mark === '.' && !marks[column]) eitherPoints[column] = text;
    const fits =
      mark === undefined || ((isOpen || mark === (decimalMark ?? '.')) && mark === (marks[column] ??= mark));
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
