/**
 * The columns that a reader of streets declares. Every cell is a number from the start: a text's is its row in a dictionary of
 * its column. So numbers are never spelt out, and a name that many streets share is encoded once.
 */
import type { ColumnEntry } from '@eic/eicg';
import { packCells } from '../cells.js';
import { CellTable } from '../kept/cell-table.js';
import type { Piece, Spool } from '../spool.js';

export interface StreetColumn {
  name: string;
  /** `text` and `inferred` are set by `setText`. The second gets its type from its values, as a table's column does. */
  type: 'integer' | 'number' | 'text' | 'inferred';
  /** If no value has more. */
  decimals?: number;
  /** The way back has a value of its own. */
  byDirection?: boolean;
}

/** A dictionary that has remembered so many texts starts afresh. */
const MAX_KNOWN_TEXTS = 1 << 16;
const PIECE_CELLS = 1 << 16;

class Dictionary {
  private readonly known = new Map<string, number>();
  private readonly waiting: string[] = [];

  constructor(readonly table: CellTable) {}

  rowOf(text: string): number {
    const { known, waiting } = this;
    let row = known.get(text);
    if (row !== undefined) return row;
    if (known.size === MAX_KNOWN_TEXTS) known.clear();
    known.set(text, (row = this.table.rows + waiting.length));
    waiting.push(text);
    return row;
  }

  flush(): void {
    this.table.add(this.waiting.length, packCells(this.waiting.splice(0)));
  }
}

export class StreetCells {
  /** Stored rows, one after the other. */
  readonly pieces: Piece[] = [];
  readonly bothWays: boolean;
  rows = 0;
  private readonly dictionaries: (Dictionary | undefined)[];
  /** The next street's row, and then that of its way back. */
  private readonly next: Float64Array;
  private readonly waiting: Float64Array;
  private used = 0;

  constructor(
    readonly columns: readonly StreetColumn[],
    private readonly spool: Spool,
  ) {
    this.bothWays = columns.some(({ byDirection }) => byDirection);
    this.dictionaries = columns.map(({ name, type }) =>
      type === 'text' || type === 'inferred' ? new Dictionary(new CellTable([name], spool)) : undefined,
    );
    this.next = new Float64Array(2 * columns.length).fill(NaN);
    this.waiting = new Float64Array(columns.length > 0 ? PIECE_CELLS + this.next.length : 0);
  }

  /** For the next street, and all after it until it is set again. NaN is a missing value. */
  setNumber(column: number, value: number, back = value): void {
    this.next[column] = Number.isFinite(value) ? value : NaN;
    this.next[this.columns.length + column] = Number.isFinite(back) ? back : NaN;
  }

  /** Likewise. An empty text is a missing value. */
  setText(column: number, text = '', back = text): void {
    const dictionary = this.dictionaries[column] as Dictionary;
    const row = text === '' ? NaN : dictionary.rowOf(text);
    this.setNumber(column, row, back === text ? row : dictionary.rowOf(back));
  }

  /** Stores the cells as they are set. */
  addStreet(): void {
    const { next, waiting } = this;
    const rows = this.bothWays ? 2 : 1;
    for (let cell = 0; cell < rows * this.columns.length; cell++) waiting[this.used++] = next[cell];
    this.rows += rows;
    if (this.used >= PIECE_CELLS) this.flush();
  }

  flush(): void {
    if (this.used > 0) this.pieces.push(this.spool.put(this.waiting.subarray(0, this.used)));
    this.used = 0;
    for (const dictionary of this.dictionaries) dictionary?.flush();
  }

  /** A table of one column, whose rows the cells of this column name. Columns of numbers have none. */
  dictionaryOf(column: number): CellTable | undefined {
    return this.dictionaries[column]?.table;
  }

  entry(column: number): ColumnEntry {
    const { name, type, decimals } = this.columns[column];
    return type === 'inferred' ? (this.dictionaryOf(column) as CellTable).entry(0) : { name, type, decimals };
  }
}
