/** What the stored columns are called, and how their sections are typed. */
import { damaged } from '@eic/graph';
import type { COLUMN_PARTS } from '../sections.js';

const COLUMN_TYPES = ['integer', 'number', 'text', 'row'] as const;
const MAX_DECIMALS = 15;

/** Every cell is a float64, with NaN for a missing one. That of a text is its number among the texts. A `row` has no cells. */
export interface ColumnEntry {
  name: string;
  type: (typeof COLUMN_TYPES)[number];
  /** If it is known that no value has more. Totals are then rounded to as many. */
  decimals?: number;
}

export interface Coordinates {
  /** The vertex columns of longitude and latitude. */
  x: number;
  y: number;
  /** They are no degrees, and so have no index. */
  projected?: boolean;
}

export interface ColumnDirectory {
  edges: ColumnEntry[];
  vertices: ColumnEntry[];
  /** The number that users see for the first stored row. */
  firstRow: number;
  /** Each row of the input is stored twice: for its own direction, and for the way back. */
  bothWays?: boolean;
  coordinates?: Coordinates;
  /** The graph was made by changes, and its stored islands leave out those that the changes cut off. */
  inheritedIslands?: boolean;
}

export type ColumnPart = keyof typeof COLUMN_PARTS;

export const COLUMN_ELEMENTS = {
  directory: 'u8',
  edgeOffsets: 'i32',
  edgeHeads: 'i32',
  edgeRows: 'i32',
  edgeCells: 'f64',
  vertexCells: 'f64',
  textOffsets: 'i32',
  text: 'u8',
  placeVertices: 'i32',
  placeCoordinates: 'f64',
  shapeOffsets: 'u32',
  shapePoints: 'u8',
  credit: 'u8',
  islandSizes: 'u16',
  streetEdges: 'i32',
  streetBoxes: 'i32',
} as const satisfies Record<ColumnPart, string>;

/** The most points in a leaf of the k-d tree. */
export const PLACES_PER_LEAF = 64;

/** A section on its way to a file. Each chunk is valid until the next is asked for. */
export interface ByteStream {
  readonly byteLength: number;
  chunks(): Iterable<Uint8Array>;
}

export type BuiltColumns = Partial<Record<ColumnPart, ByteStream>>;

export function decodeDirectory(text: string): ColumnDirectory {
  const areEntries = (entries: unknown): boolean =>
    Array.isArray(entries) &&
    entries.every(
      ({ name, type, decimals = 0 }: ColumnEntry) =>
        typeof name === 'string' &&
        COLUMN_TYPES.includes(type) &&
        Number.isInteger(decimals) &&
        decimals >= 0 &&
        decimals <= MAX_DECIMALS,
    );
  try {
    const directory = JSON.parse(text) as ColumnDirectory;
    const { edges, vertices, firstRow, coordinates } = directory;
    const holdsNumbers = (column: number): boolean => ['integer', 'number'].includes(vertices[column].type);
    const isSound =
      areEntries(edges) &&
      areEntries(vertices) &&
      vertices.every(({ type }) => type !== 'row') &&
      Number.isInteger(firstRow);
    if (isSound && (!coordinates || (holdsNumbers(coordinates.x) && holdsNumbers(coordinates.y))))
      return directory;
  } catch {
    // It is no JSON, or of another shape.
  }
  throw damaged('its list of columns is invalid');
}
