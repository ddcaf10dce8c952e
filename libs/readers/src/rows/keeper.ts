/** Gathers a chunk's cells for `keep`, and the row of each of its edges. */
import { ensureCapacity } from '@eic/graph';
import { CellPacker } from '../cells.js';
import type { PackedCells } from '../cells.js';
import { ESCAPED } from './fields.js';
import type { Fields } from './fields.js';
import type { InputLayout } from './layout.js';

/** Rows count from 0 in each chunk. */
export interface KeptRows {
  count: number;
  /** The row of each edge. */
  rows: Int32Array;
  cells: PackedCells;
  /** With the line of each row. */
  geometry?: { cells: PackedCells; lines: number[] };
}

/** Lent to one chunk at a time. Growing them anew for each leaves garbage that a small budget has no room for. */
const lent = { rows: new Int32Array(0), cells: new CellPacker(), geometry: new CellPacker() };

export class RowKeeper {
  private count = 0;
  private edges = 0;
  private readonly cells = lent.cells;
  private readonly geometry = lent.geometry;
  private readonly lines: number[] = [];

  constructor(private readonly layout: InputLayout) {
    this.cells.clear();
    this.geometry.clear();
  }

  /** With `keepBack`, a row is stored twice: forward, and then back. */
  addRow(fields: Fields, line: number, attributes?: ReadonlyMap<string, string>): void {
    const { layout } = this;
    if (layout.keep) this.addCells(layout.keep, fields, attributes);
    if (layout.keepBack) this.addCells(layout.keepBack, fields, attributes);
    this.count += layout.keepBack ? 2 : 1;
    if (!layout.geometry) return;
    for (const column of layout.geometry) addField(this.geometry, fields, column);
    this.lines.push(line);
  }

  /** An edge of the last row. */
  addEdge(isForward: boolean): void {
    lent.rows = ensureCapacity(lent.rows, this.edges + 1);
    lent.rows[this.edges++] = this.count - (this.layout.keepBack && isForward ? 2 : 1);
  }

  finish(): KeptRows {
    const geometry = this.layout.geometry && { cells: this.geometry.finish(), lines: this.lines };
    return { count: this.count, rows: lent.rows.slice(0, this.edges), cells: this.cells.finish(), geometry };
  }

  private addCells(
    columns: readonly number[],
    fields: Fields,
    attributes?: ReadonlyMap<string, string>,
  ): void {
    for (let index = 0; index < columns.length; index++) {
      const key = this.layout.attributes?.kept?.[index];
      if (key !== undefined) this.cells.addText(attributes?.get(key) ?? '');
      else addField(this.cells, fields, columns[index]);
    }
  }
}

function addField(cells: CellPacker, fields: Fields, column: number): void {
  if (column < 0 || column >= fields.count) cells.addText('');
  else if (fields.integers[column] === ESCAPED) cells.addText(fields.value(column));
  else cells.addBytes(fields.bytes, fields.starts[column], fields.ends[column]);
}
