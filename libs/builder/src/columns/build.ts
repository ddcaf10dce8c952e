/** Turns what was kept into the sections of a file, once the graph's ids are known. */
import type { BuiltColumns, BuiltGraph, ByteStream, ColumnDirectory } from '@eic/eicg';
import { EicError, IdLookup, ensureCapacity, option } from '@eic/graph';
import type { NumberArray } from '@eic/graph';
import { bufferOf } from '@eic/native';
import { MAX_CELLS, ROW, streamOf } from '@eic/readers';
import type { CellChunk, CellTable, Kept, Matches, NodeTable, Piece, VertexRows } from '@eic/readers';
import { buildEdgeIndex } from './edge-index.js';
import { findPlaces } from './places.js';
import { buildStreetIndex } from './street-index.js';
import { streetCells, withStreetPoints } from './streets.js';
import { TextPool } from './text-pool.js';
import { inTurns, withTurns } from './turns.js';

export { readNodes } from '@eic/readers';

interface Setting {
  kept: Kept;
  nodes?: NodeTable;
  memoryBytes: number;
  notice: (text: string) => void;
}

const arrayStream = (array: NumberArray): ByteStream => ({
  byteLength: array.byteLength,
  chunks: () => [bufferOf(array)],
});

export async function buildColumns(
  graph: BuiltGraph,
  { kept, nodes, memoryBytes, notice }: Setting,
): Promise<BuiltColumns | undefined> {
  const { spool, edgeTable, found, streets } = kept;
  streets?.finish();
  const vertexCount = graph.ids.count;
  const lookup = new IdLookup(graph.ids);
  await inTurns(vertexCount, (begin, end) => {
    for (let position = begin; position < end; position++) lookup.add(position);
  });

  const declared = streets?.cells.columns.map((_, column) => streets.cells.entry(column)) ?? [];
  const edgeColumns = declared.length > 0 ? [] : distinct(found.edge);
  const edges = [
    ...declared,
    ...edgeColumns.map((column) => ({
      ...edgeTable.entry(column),
      name: found.edge.get(column) ?? '',
    })),
  ];
  const given = nodes?.rowsFor(lookup, vertexCount);
  const givenEntries = given?.columns.map((column) => given.table.entry(column)) ?? [];
  // The table of vertices wins over the graph's own attribute of that name.
  const ownColumns = distinct(found.vertex).filter(
    (column) => !givenEntries.some(({ name }) => name === found.vertex.get(column)),
  );
  const vertices = [
    ...ownColumns.map((column) => ({
      ...kept.vertexTable.entry(column),
      name: found.vertex.get(column) ?? '',
    })),
    ...givenEntries,
  ];
  if (vertexCount * vertices.length > MAX_CELLS)
    throw new EicError('LIMIT_EXCEEDED', `the vertices would have more than ${MAX_CELLS} cells`, {
      hint: `Give ${option('nodes')} fewer columns.`,
    });
  const pool = new TextPool(spool, [...edges, ...vertices].filter(({ type }) => type === 'text').length);

  const edgeCells: Piece[] = streets ? await streetCells(streets, pool, spool) : [];
  if (edgeColumns.length > 0)
    for await (const { numbers } of withTurns(encoded(edgeTable, edgeColumns, pool)))
      edgeCells.push(spool.put(numbers));
  const cells = new Float64Array(vertexCount * vertices.length).fill(NaN);
  const target = { cells, width: vertices.length, vertexCount, lookup, pool };
  const { vertexIdAt = (): string => '' } = kept;
  const idsOf: VertexRows['idsOf'] = ({ rows }, first) =>
    Array.from({ length: rows }, (_, row) => vertexIdAt(first + row));
  if (ownColumns.length > 0)
    await placeRows({ table: kept.vertexTable, columns: ownColumns, idsOf }, 0, target);
  if (given) nodes?.judge(await placeRows(given, ownColumns.length, target));

  for (const doubt of [edgeTable, given?.table].flatMap((table) => table?.doubts() ?? [])) notice(doubt);
  if (kept.names.includes(ROW) && !found.edge.has(kept.names.indexOf(ROW)))
    edges.push({ name: ROW, type: 'row' });
  const listed = { entries: vertices, cells };
  const ofVertices = streets ? await withStreetPoints(listed, streets, target) : listed;
  const shapes = streets?.shapes.byteLength ? streets.shapes : undefined;
  if (edges.length + ofVertices.entries.length === 0) return undefined;
  const directed = graph.csr.reverse !== undefined;
  const index =
    edges.length > 0 || shapes
      ? await buildEdgeIndex(kept.edges, { lookup, vertexCount, directed, spool, memoryBytes })
      : undefined;
  const places = await findPlaces(graph, ofVertices, notice);
  const streetIndex =
    shapes &&
    index &&
    places?.index &&
    (await buildStreetIndex(index, {
      directed,
      bothWays: kept.bothWays,
      shapes,
      vertices: ofVertices,
      coordinates: places.coordinates,
    }));
  const directory: ColumnDirectory = {
    edges,
    vertices: ofVertices.entries,
    firstRow: kept.firstRow,
    bothWays: kept.bothWays || undefined,
    coordinates: places?.coordinates,
  };
  return {
    directory: arrayStream(Buffer.from(JSON.stringify(directory))),
    ...(index && {
      edgeOffsets: arrayStream(index.offsets),
      edgeHeads: streamOf(index.heads),
      edgeRows: streamOf(index.rows),
    }),
    edgeCells: streamOf(edgeCells),
    vertexCells: arrayStream(ofVertices.cells),
    textOffsets: streamOf(pool.offsets),
    text: streamOf(pool.bytes),
    ...(places?.index && {
      placeVertices: arrayStream(places.index.vertices),
      placeCoordinates: arrayStream(places.index.points),
    }),
    ...(shapes && { shapeOffsets: streamOf(shapes.offsets), shapePoints: streamOf(shapes.points) }),
    credit: arrayStream(Buffer.from(streets?.credit ?? '')),
    ...(streetIndex && {
      islandSizes: arrayStream(streetIndex.islandSizes),
      streetEdges: arrayStream(streetIndex.streets),
      streetBoxes: arrayStream(streetIndex.boxes),
    }),
  };
}

/** Two names that were asked for may be one column. */
function distinct(found: ReadonlyMap<number, string>): number[] {
  const columns = [...found.keys()].sort((first, second) => first - second);
  return columns.filter(
    (column) => columns.find((other) => found.get(other) === found.get(column)) === column,
  );
}

/** Each chunk, with the numbers that stand for some of its columns. Both are valid until the next. */
function* encoded(
  table: CellTable,
  columns: readonly number[],
  pool: TextPool,
): Generator<CellChunk & { numbers: Float64Array }> {
  const width = table.names.length;
  const encoders = columns.map((column) =>
    table.entry(column).type === 'text' ? pool.createEncoder() : table.createEncoder(column),
  );
  let space = new Float64Array(0);
  for (const chunk of table.chunks()) {
    const { rows, bytes, offsets } = chunk;
    space = ensureCapacity(space, rows * columns.length);
    const numbers = space.subarray(0, rows * columns.length);
    for (let row = 0, at = 0; row < rows; row++)
      for (let index = 0; index < columns.length; index++) {
        const cell = row * width + columns[index];
        numbers[at++] = encoders[index](bytes, offsets[cell], offsets[cell + 1]);
      }
    pool.flush();
    yield { ...chunk, numbers };
  }
}

interface VertexCells {
  cells: Float64Array;
  width: number;
  vertexCount: number;
  lookup: IdLookup;
  pool: TextPool;
}

/** Copies each row to its vertex, from column `offset` on. Of rows with one id, the first stands. */
async function placeRows(
  { table, columns, idsOf }: VertexRows,
  offset: number,
  { cells, width, vertexCount, lookup, pool }: VertexCells,
): Promise<Matches> {
  const matches: Matches = { matched: 0, unknown: 0 };
  const isFilled = new Uint8Array(vertexCount);
  let first = 0;
  for await (const chunk of withTurns(encoded(table, columns, pool))) {
    idsOf(chunk, first).forEach((id, row) => {
      const position = lookup.find(id);
      if (position < 0) {
        matches.unknown++;
        matches.unknownId ??= id;
      } else if (isFilled[position]) {
        matches.repeatedId ??= id;
      } else {
        isFilled[position] = 1;
        matches.matched++;
        for (let index = 0; index < columns.length; index++)
          cells[position * width + offset + index] = chunk.numbers[row * columns.length + index];
      }
    });
    first += chunk.rows;
  }
  return matches;
}
