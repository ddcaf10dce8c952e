/** The stored columns of a changed graph. They go by positions, so only what depends on the edges is built anew. */
import { StoredColumns } from '@eic/eicg';
import type { BuiltColumns, BuiltGraph, EicgFile } from '@eic/eicg';
import type { EdgeLists } from '@eic/geo';
import { bytesOf, encodeText } from '@eic/graph';
import type { NumberArray } from '@eic/graph';
import { indexPlaces } from '../columns/places.js';
import { indexStreets, islandsOfEdges } from '../columns/street-index.js';
import type { EdgeChanges } from './arc-changes.js';

type Sections = Record<keyof BuiltColumns, NumberArray>;

export interface ColumnChanges {
  /** By positions: only the edges that are closed or new. */
  edges: EdgeChanges;
  sameIsolated: boolean;
  temporary: boolean;
}

/** The file's columns must have been checked. */
export async function changeColumns(
  file: EicgFile,
  graph: BuiltGraph,
  { edges, sameIsolated, temporary }: ColumnChanges,
): Promise<BuiltColumns> {
  const stored = new StoredColumns(file);
  const { hasShapes } = stored;
  const directory = { ...stored.directory };
  const sections = Object.fromEntries(
    Object.entries(stored.sections).map(([name, { values }]) => [name, values]),
  ) as Sections;
  const directed = graph.csr.reverse !== undefined;
  const sameEdges = edges.tails.length === 0;
  const addsEdges = edges.weights.some((weight) => weight < Infinity);
  if (!sameEdges && (directory.edges.length > 0 || hasShapes)) {
    const blankRow = countRows(stored);
    if (addsEdges) {
      Object.assign(sections, withBlankRow(stored, blankRow));
      directory.edges = directory.edges.map((entry) =>
        entry.type === 'row' ? { ...entry, type: 'integer' } : entry,
      );
    }
    Object.assign(sections, changeEdgeIndex(sections, edges, { directed, blankRow }));
  }
  const lists = {
    directed,
    offsets: sections.edgeOffsets as Int32Array,
    heads: sections.edgeHeads as Int32Array,
  };
  if (!sameEdges) sections.streetEdges = sections.streetBoxes = new Uint8Array(0);
  if (!sameEdges && stored.hasIslands) {
    // Closing makes no islands: a place on a street that is cut off must stay there, and not jump to one that is reached.
    directory.inheritedIslands = true;
    if (addsEdges) sections.islandSizes = remainingIslands(sections.islandSizes as Uint16Array, lists);
  }
  sections.directory = encodeText(JSON.stringify(directory));

  const { coordinates, vertices: entries, bothWays = false } = directory;
  if (coordinates && !coordinates.projected) {
    const cells = sections.vertexCells as Float64Array;
    if (!sameIsolated) {
      const lonAt = (position: number): number => cells[position * entries.length + coordinates.x];
      const latAt = (position: number): number => cells[position * entries.length + coordinates.y];
      const placed = new Int32Array(graph.ids.count)
        .map((_, position) => position)
        .filter((position) => !Number.isNaN(lonAt(position) + latAt(position)));
      const places = await indexPlaces(graph, placed, lonAt, latAt);
      Object.assign(sections, { placeVertices: places.vertices, placeCoordinates: places.points });
    }
    if (hasShapes && !temporary && sections.streetEdges.length === 0) {
      const { islandSizes, streets, boxes } = await indexStreets(
        {
          ...lists,
          rows: sections.edgeRows as Int32Array,
          shapeOffsets: sections.shapeOffsets as Uint32Array,
          shapePoints: sections.shapePoints as Uint8Array,
        },
        { directed, bothWays, coordinates, vertices: { entries, cells } },
        stored.hasIslands ? (sections.islandSizes as Uint16Array) : undefined,
      );
      Object.assign(sections, { islandSizes, streetEdges: streets, streetBoxes: boxes });
    }
  }
  return Object.fromEntries(
    Object.entries(sections).map(([name, values]) => [
      name,
      { byteLength: values.byteLength, chunks: () => [bytesOf(values)] },
    ]),
  );
}

/** A new edge may join an island to the rest. */
function remainingIslands(before: Uint16Array, edges: EdgeLists): Uint16Array {
  return islandsOfEdges(edges).map((size, position) => (before[position] > 0 ? size : 0));
}

/** Where only row numbers are stored, nothing tells of the rows after the last that stayed. */
function countRows({ all, directory, hasShapes, sections }: StoredColumns): number {
  const rowsPerShape = directory.bothWays ? 2 : 1;
  if (hasShapes) return rowsPerShape * (sections.shapeOffsets.values.length - 1);
  const withCells = all.find(({ of, type }) => of === 'edge' && type !== 'row');
  const rows = sections.edgeRows.values as Int32Array;
  const count = withCells?.count ?? rows.reduce((last, row) => Math.max(last, row), -1) + 1;
  return rowsPerShape * Math.ceil(count / rowsPerShape);
}

/** New edges share one more row, with no values and no shape. Row numbers get cells, so that it can lack one too. */
function withBlankRow(stored: StoredColumns, rowCount: number): Partial<Sections> {
  const columns = stored.all.filter(({ of }) => of === 'edge');
  const edgeCells = new Float64Array((rowCount + (stored.directory.bothWays ? 2 : 1)) * columns.length).fill(
    NaN,
  );
  if (columns.some(({ type }) => type === 'row')) {
    for (let row = 0, at = 0; row < rowCount; row++)
      for (const column of columns) edgeCells[at++] = column.cell(row);
  } else {
    edgeCells.set(stored.sections.edgeCells.values);
  }
  const oldOffsets = stored.sections.shapeOffsets.values;
  const shapeOffsets = new Uint32Array(stored.hasShapes ? oldOffsets.length + 1 : 0);
  shapeOffsets.fill(stored.sections.shapePoints.values.length).set(oldOffsets);
  return { edgeCells, shapeOffsets };
}

/** Merges the changes into the index, which lists the edges by tail and then by head. */
function changeEdgeIndex(
  old: Sections,
  edges: EdgeChanges,
  { directed, blankRow }: { directed: boolean; blankRow: number },
): Partial<Sections> {
  const sorted = Array.from(edges.tails, (from, change) => {
    const to = edges.heads[change];
    const [tail, head] = directed || from < to ? [from, to] : [to, from];
    return { tail, head, isNew: edges.weights[change] < Infinity };
  }).sort((first, second) => first.tail - second.tail || first.head - second.head);
  const edgeOffsets = new Int32Array(old.edgeOffsets.length);
  const [heads, rows] = [0, 1].map(() => new Int32Array(old.edgeHeads.length + sorted.length));
  let count = 0;
  const add = (head: number, row: number): void => {
    heads[count] = head;
    rows[count++] = row;
  };
  for (let tail = 0, next = 0; tail < edgeOffsets.length - 1; tail++) {
    let edge = old.edgeOffsets[tail];
    const end = old.edgeOffsets[tail + 1];
    for (; next < sorted.length && sorted[next].tail === tail; next++) {
      const { head, isNew } = sorted[next];
      for (; edge < end && old.edgeHeads[edge] < head; edge++) add(old.edgeHeads[edge], old.edgeRows[edge]);
      if (isNew) add(head, blankRow);
      else edge++;
    }
    for (; edge < end; edge++) add(old.edgeHeads[edge], old.edgeRows[edge]);
    edgeOffsets[tail + 1] = count;
  }
  return { edgeOffsets, edgeHeads: heads.subarray(0, count), edgeRows: rows.subarray(0, count) };
}
