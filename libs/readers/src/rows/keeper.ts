/** Gathers a chunk's cells for `keep`, and the row of each of its edges. */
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
const packers = { cells: new CellPacker(), geometry: new CellPacker() };

export class RowKeeper {
  private count = 0;
  private readonly rows: number[] = [];
  private readonly cells = packers.cells;
  private readonly geometry = packers.geometry;
  private readonly lines: number[] = [];

  constructor(private readonly layout: InputLayout) {
    this.cells.clear();
    this.geometry.clear();
  }

  /** With `keepBack`, a row is stored twice: forward, and then back. */
  addRow(fields: Fields, line: number, attributes?: ReadonlyMap<string, string>): void {
    const { layout, cells } = this;
    const add = (column: number, index: number): void => {
      const key = layout.attributes?.kept?.[index];
      if (key !== undefined) cells.addText(attributes?.get(key) ?? '');
      else addField(cells, fields, column);
    };
    layout.keep?.forEach(add);
    layout.keepBack?.forEach(add);
    this.count += layout.keepBack ? 2 : 1;
    if (!layout.geometry) return;
    for (const column of layout.geometry) addField(this.geometry, fields, column);
    this.lines.push(line);
  }

  /** An edge of the last row. */
  addEdge(isForward: boolean): void {
    this.rows.push(this.count - (this.layout.keepBack && isForward ? 2 : 1));
  }

  finish(): KeptRows {
    const geometry = this.layout.geometry && { cells: this.geometry.finish(), lines: this.lines };
    return { count: this.count, rows: new Int32Array(this.rows), cells: this.cells.finish(), geometry };
  }
}

function addField(cells: CellPacker, fields: Fields, column: number): void {
  if (column < 0 || column >= fields.count) cells.addText('');
  else if (fields.integers[column] === ESCAPED) cells.addText(fields.value(column));
  else cells.addBytes(fields.bytes, fields.starts[column], fields.ends[column]);
}
