/** The streets of an open graph, worked out from its edges: for a file without their index, and to check one that has it. */
import type { StoredColumns } from '@eic/eicg';
import { arcsOf } from '@eic/graph';
import type { Graph } from '@eic/graph';
import { wrapDegrees } from '../sphere.js';
import { checkedWhole, islandsOf } from './islands.js';
import { BOX_FIELDS, STREET_FIELDS, StreetList } from './street-list.js';
import type { EdgeLists } from './street-list.js';
import { CHILDREN_PER_NODE, levelStarts } from './street-tree.js';

/** The graph's coordinates must be degrees. */
export function listStreets(
  graph: Graph,
  columns: StoredColumns,
  islandSizes = storedIslands(columns) ?? islandsOf(graph),
): StreetList {
  const { vertexCount } = graph.csr;
  const { coordinates, edges, bothWays } = columns.directory;
  const points = new Float64Array(2 * vertexCount).fill(NaN);
  if (coordinates) {
    const [x, y] = [coordinates.x, coordinates.y].map((column) => columns.all[edges.length + column]);
    for (let position = 0; position < vertexCount; position++) {
      points[2 * position] = wrapDegrees(x.cell(position));
      points[2 * position + 1] = y.cell(position);
    }
  }
  const { hasShapes, sections } = columns;
  // A file with shapes lists its edges in the same order.
  const rowOf = (edge: number): number => (hasShapes ? sections.edgeRows.at(edge) : 0);
  return new StreetList({
    ...edgeListsOf(graph),
    points,
    islandSizes,
    shapeNumberOf: (edge) => (bothWays ? rowOf(edge) >> 1 : rowOf(edge)),
    shapeOf: (edge) => (hasShapes ? columns.shapeOf(rowOf(edge)) : []),
  }).addFrom(0, vertexCount);
}

function storedIslands({ hasIslands, sections: { islandSizes } }: StoredColumns): Uint16Array | undefined {
  islandSizes.check(0, islandSizes.values.length);
  return hasIslands ? (islandSizes.values as Uint16Array) : undefined;
}

function edgeListsOf(graph: Graph): EdgeLists {
  const csr = checkedWhole(graph.csr);
  const [vertexAt, positionOf] = [graph.vertexAt.subarray(0), graph.positionOf.subarray(0)];
  const directed = csr.reverse !== undefined;
  const offsets = new Int32Array(csr.vertexCount + 1);
  const heads = new Int32Array(csr.arcCount);
  let count = 0;
  for (let from = 0; from < csr.vertexCount; from++) {
    const { targets, begin, end } = arcsOf(csr, vertexAt[from]);
    for (let arc = begin; arc < end; arc++) {
      const to = positionOf[targets[arc]];
      if (directed || from < to) heads[count++] = to;
    }
    if (count - offsets[from] > 1) heads.subarray(offsets[from], count).sort();
    offsets[from + 1] = count;
  }
  return { directed, offsets, heads: heads.subarray(0, count) };
}

/** What is wrong with the stored index of a graph that is otherwise sound. */
export function streetIndexFault(graph: Graph, columns: StoredColumns): string | undefined {
  if (!columns.hasIslands && !columns.hasStreetIndex) return undefined;
  const { islandSizes, streetEdges, streetBoxes } = columns.sections;
  // Inherited islands come from edges that the file no longer has.
  const islands = (columns.directory.inheritedIslands && storedIslands(columns)) || islandsOf(graph);
  if (
    islandSizes.values.length !== graph.csr.vertexCount ||
    islands.some((size, at) => size !== islandSizes.at(at))
  )
    return 'its list of islands differs from its edges';
  if (columns.directory.inheritedIslands && !columns.hasStreetIndex) return undefined;
  const { count, streets, boxes } = listStreets(graph, columns, islands);
  const starts = levelStarts(count);
  const fault = 'its index of streets differs from its edges';
  if (
    streetEdges.values.length !== STREET_FIELDS * count ||
    streetBoxes.values.length !== BOX_FIELDS * Math.max(...starts)
  )
    return fault;
  const stored = streetBoxes.values;
  const holds = (box: number, inner: ArrayLike<number>, innerBox: number): boolean => {
    const [at, innerAt] = [BOX_FIELDS * box, BOX_FIELDS * innerBox];
    return (
      stored[at] <= inner[innerAt] &&
      stored[at + 1] <= inner[innerAt + 1] &&
      stored[at + 2] >= inner[innerAt + 2] &&
      stored[at + 3] >= inner[innerAt + 3]
    );
  };
  // Sorted by their ends, the stored streets must be the listed ones.
  const fieldOf = (street: number, field: number): number =>
    streetEdges.values[STREET_FIELDS * street + field];
  const order = new Int32Array(count)
    .map((_, street) => street)
    .sort(
      (first, second) => fieldOf(first, 0) - fieldOf(second, 0) || fieldOf(first, 1) - fieldOf(second, 1),
    );
  for (let listed = 0; listed < count; listed++) {
    for (let field = 0; field < STREET_FIELDS; field++)
      if (fieldOf(order[listed], field) !== streets[STREET_FIELDS * listed + field]) return fault;
    if (!holds(order[listed], boxes, listed)) return fault;
  }
  for (let level = 0; level + 2 < starts.length; level++)
    for (let box = starts[level]; box < starts[level + 1]; box++)
      if (!holds(starts[level + 1] + Math.floor((box - starts[level]) / CHILDREN_PER_NODE), stored, box))
        return fault;
  return undefined;
}
