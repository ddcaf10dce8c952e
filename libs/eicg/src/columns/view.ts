/** The columns that travel with a graph. Opening a file passes them over, so each block is checked when it is first read. */
import { bytesOf, damaged, decodeText, idAt } from '@eic/graph';
import type { ArrayType, NumberArray, Position, TextIds } from '@eic/graph';
import { checkBytes, checkedView, trusted } from '../blocks.js';
import { ELEMENT_ARRAYS } from '../container.js';
import type { EicgFile } from '../file.js';
import { Group } from '../group.js';
import { ADJACENCY_PARTS, COLUMN_PARTS, GROUPS } from '../sections.js';
import { COLUMN_ELEMENTS, decodeDirectory } from './directory.js';
import type { ColumnDirectory, ColumnEntry, ColumnPart } from './directory.js';
import { unpackShape } from './shapes.js';

export interface StoredColumn extends ColumnEntry {
  of: 'edge' | 'vertex';
  /** Takes a stored row, or a vertex's position. NaN for a missing value. */
  cell(index: number): number;
  /** Adds a share of a cell to a total. */
  addTo(total: number, index: number, share: number): number;
  /** The stored rows, or the vertices. */
  count: number;
}

/** A search of the spatial index through a checking view takes about as long as checking this much. */
const BYTES_PER_VIEW = 1 << 18;

class CheckedArray {
  private views = 0;
  /** The values in the block that was checked last. Reads come in runs, and most then need no more than this test. */
  private checkedBegin = 0;
  private checkedEnd = 0;

  constructor(
    /** Not checked. */
    readonly values: NumberArray,
    private readonly offset: number,
    private readonly file: EicgFile,
  ) {}

  at(index: number): number {
    if (!(index >= this.checkedBegin && index < this.checkedEnd)) this.checkAround(index);
    return this.values[index];
  }

  check(begin: number, end: number): void {
    const { values, offset, file } = this;
    if (!(begin >= 0 && begin <= end && end <= values.length))
      throw damaged('its columns point outside their sections');
    checkBytes(file, offset + begin * values.BYTES_PER_ELEMENT, offset + end * values.BYTES_PER_ELEMENT);
  }

  private checkAround(index: number): void {
    this.check(index, index + 1);
    const { values, offset, file } = this;
    const { blockBytes } = file.layout;
    const width = values.BYTES_PER_ELEMENT;
    const start = Math.floor((offset + index * width) / blockBytes) * blockBytes - offset;
    this.checkedBegin = Math.max(0, Math.ceil(start / width));
    this.checkedEnd = Math.min(values.length, Math.floor((start + blockBytes) / width));
  }

  /** For code that indexes it by itself. */
  view(): ArrayLike<number> {
    const { values } = this;
    if (++this.views * BYTES_PER_VIEW >= values.byteLength) this.check(0, values.length);
    return checkedView(this.file, values.constructor as ArrayType, this.offset, values.length);
  }
}

export class StoredColumns {
  readonly directory: ColumnDirectory;
  readonly all: StoredColumn[];
  /** Only the texts that a `cell` has named are checked. */
  readonly texts: TextIds;
  readonly sections: Record<ColumnPart, CheckedArray>;
  private readonly isDirected: boolean;

  /** A graph without columns has none in its directory. */
  constructor(file: EicgFile) {
    const group = new Group(trusted(file), GROUPS.columns);
    const entries = Object.entries(COLUMN_PARTS).map(([name, part]) => {
      const type = ELEMENT_ARRAYS[COLUMN_ELEMENTS[name as ColumnPart]];
      const section = file.layout.sections.find(({ kind }) => kind === GROUPS.columns + part);
      return [
        name,
        new CheckedArray(
          section ? group.array<NumberArray>(part, type) : new type(0),
          section?.offset ?? 0,
          file,
        ),
      ];
    });
    this.sections = Object.fromEntries(entries) as Record<ColumnPart, CheckedArray>;
    const { directory, textOffsets, text, edgeCells, vertexCells } = this.sections;
    directory.check(0, directory.values.length);
    this.directory = group.has(COLUMN_PARTS.directory)
      ? decodeDirectory(decodeText(bytesOf(directory.values)))
      : { edges: [], vertices: [], firstRow: 1 };
    this.isDirected = new Group(file, GROUPS.reverse).has(ADJACENCY_PARTS.counts);
    const count = Math.max(0, textOffsets.values.length - 1);
    this.texts = {
      kind: 'text',
      count,
      offsets: textOffsets.values as Int32Array,
      bytes: text.values as Uint8Array,
    };

    this.all = [
      ...this.columnsOf('edge', this.directory.edges, edgeCells),
      ...this.columnsOf('vertex', this.directory.vertices, vertexCells),
    ];
  }

  /** The stored row of the edge that stayed between two vertices. */
  rowOf(from: Position, to: Position): number {
    const { edgeOffsets, edgeHeads, edgeRows } = this.sections;
    const [tail, head] = this.isDirected || from < to ? [from, to] : [to, from];
    for (let low = edgeOffsets.at(tail), high = edgeOffsets.at(tail + 1); low < high;) {
      const middle = (low + high) >>> 1;
      const found = edgeHeads.at(middle);
      if (found === head) return edgeRows.at(middle);
      if (found < head) low = middle + 1;
      else high = middle;
    }
    throw damaged('its columns lack an edge of the graph');
  }

  get hasShapes(): boolean {
    const { shapeOffsets, shapePoints } = this.sections;
    return shapeOffsets.values.length + shapePoints.values.length > 0;
  }

  get hasIslands(): boolean {
    return this.sections.islandSizes.values.length > 0;
  }

  get hasStreetIndex(): boolean {
    return this.sections.streetEdges.values.length > 0;
  }

  /** A longitude and a latitude for each point of a stored row's shape, as the input ran. Empty if it has none. */
  shapeOf(row: number): number[] {
    const { shapeOffsets, shapePoints } = this.sections;
    const shape = this.directory.bothWays ? row >> 1 : row;
    const [begin, end] = [shapeOffsets.at(shape), shapeOffsets.at(shape + 1)];
    shapePoints.check(begin, end);
    return unpackShape(shapePoints.values as Uint8Array, begin, end);
  }

  /** What maps and GeoJSON must say of the data's source. */
  get credit(): string | undefined {
    const { credit } = this.sections;
    credit.check(0, credit.values.length);
    return decodeText(bytesOf(credit.values)) || undefined;
  }

  /** What a cell stands for. */
  valueOf({ type }: ColumnEntry, cell: number): string | number | null {
    if (Number.isNaN(cell)) return null;
    return type === 'text' ? idAt(this.texts, cell) : cell;
  }

  private columnsOf(
    of: StoredColumn['of'],
    entries: readonly ColumnEntry[],
    cells: CheckedArray,
  ): StoredColumn[] {
    const { textOffsets, text } = this.sections;
    const stored = entries.filter(({ type }) => type !== 'row');
    return entries.map((entry) => {
      const place = stored.indexOf(entry);
      const cell = (index: number): number => {
        if (place < 0) return (this.directory.bothWays ? index >> 1 : index) + this.directory.firstRow;
        const value = cells.at(index * stored.length + place);
        if (Number.isNaN(value)) return value;
        if (entry.type === 'number' ? !Number.isFinite(value) : !Number.isInteger(value))
          throw damaged('a cell of its columns has the wrong type');
        if (entry.type === 'text') text.check(textOffsets.at(value), textOffsets.at(value + 1));
        return value;
      };
      const scale = 10 ** (entry.decimals ?? NaN);
      const addTo = (total: number, index: number, share: number): number => {
        const sum = total + share * cell(index);
        // Rounding at every edge keeps the total exact, where floats would drift from the decimals.
        return scale ? Math.round(sum * scale) / scale : sum;
      };
      return { ...entry, of, cell, addTo, count: cells.values.length / stored.length };
    });
  }
}
