/** Many searches at once: each worker runs whole searches by itself, in arrays of its own. */
import { toVertex } from '@eic/core';
import type { Numbers, Position, Vertex } from '@eic/core';
import { allocate } from '@eic/native';
import { SerialCommunicator, defineJob } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import { formatMatrixRows } from '@eic/writers';
import type { NumberedRoute } from '../queries/route.js';
import { attached } from './attached.js';
import type { SearchOptions } from './options.js';
import { Searcher, allocateSearchMemory } from './searcher.js';

function serialSearcher(comm: Communicator): Searcher {
  const { graph } = attached(comm);
  return comm.keep(
    'serial searcher',
    () => new Searcher(graph, allocateSearchMemory(graph), new SerialCommunicator()),
  );
}

interface MatrixTask {
  sources: Position[];
  /** Default: all vertices, in vertex order. */
  targets?: Numbers<Vertex>;
  options: SearchOptions;
  /** As lines of TSV, instead of float64. */
  text: boolean;
}

export const matrixJob = defineJob(
  'matrix',
  ({ sources, targets, options, text }: MatrixTask, comm): Uint8Array => {
    const { limit = Infinity } = options;
    const searcher = serialSearcher(comm);
    const { vertexAt, ids } = searcher.graph;
    const columns = targets ?? vertexAt;
    const table = allocate(Float64Array, sources.length * columns.length);
    sources.forEach((source, row) => {
      const found = searcher.search({ sources: [toVertex(searcher.graph, source)], limit, targets }, options);
      const cells = table.subarray(row * columns.length, (row + 1) * columns.length);
      const localSearch = found?.localSearch;
      if (localSearch) columns.forEach((vertex, column) => (cells[column] = localSearch.distanceOf(vertex)));
      else pick(searcher.tree.distances, columns, cells);
    });
    return text ? formatMatrixRows(ids, sources, table) : new Uint8Array(table.buffer);
  },
);

function pick(distances: Float64Array, vertices: Numbers<Vertex>, cells: Float64Array): void {
  for (let column = 0; column < cells.length; column++) cells[column] = distances[vertices[column]];
}

export const routesJob = defineJob(
  'routes',
  (task: { pairs: [Vertex, Vertex][]; options: SearchOptions }, comm): NumberedRoute[] =>
    task.pairs.map(([from, to]) => serialSearcher(comm).route(from, to, task.options) as NumberedRoute),
);
