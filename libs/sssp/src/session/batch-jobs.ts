/** Many searches at once: each worker runs whole searches by itself. */
import { convertFromSteps, stepsWithin, throwIfStopped, toVertex } from '@eic/core';
import type { Numbers, Position, Vertex } from '@eic/core';
import type { RowFiller } from '@eic/hierarchy';
import { allocate } from '@eic/native';
import { defineJob } from '@eic/parallel';
import { formatMatrixRows } from '@eic/writers';
import { attached } from './attached.js';
import type { SearchOptions } from './options.js';
import { findRoutes, routeBuffer } from './routes.js';
import type { PackedRoutes, RoutesTask } from './routes.js';
import type { Searcher } from './searcher.js';

export interface MatrixTask {
  /** The same for all tasks of one table, which share what a worker has prepared for its targets. */
  table: number;
  sourceCount: number;
  sources: Position[];
  /** Default: all vertices, in vertex order. */
  targets?: Numbers<Vertex>;
  options: SearchOptions;
  /** As lines of TSV, instead of float64. */
  text: boolean;
}

export const matrixJob = defineJob('matrix', (task: MatrixTask, comm): Uint8Array => {
  const { sources, targets, options, text } = task;
  const searcher = attached(comm).serial();
  const { graph } = searcher;
  const prepared = comm.keep<{ table?: number; fillRow?: RowFiller }>('table', () => ({}));
  if (prepared.table !== task.table || !prepared.fillRow)
    Object.assign(prepared, { fillRow: createRowFiller(searcher, task), table: task.table });
  const width = (targets ?? graph.vertexAt).length;
  const cells = allocate(Float64Array, sources.length * width);
  sources.forEach((source, row) => {
    throwIfStopped(options.stop);
    prepared.fillRow?.(toVertex(graph, source), cells.subarray(row * width, (row + 1) * width));
  });
  convertFromSteps(cells, graph.csr.quantum);
  return text ? formatMatrixRows(graph.ids, sources, cells) : new Uint8Array(cells.buffer);
});

function createRowFiller(searcher: Searcher, { sourceCount, targets, options }: MatrixTask): RowFiller {
  const { vertexAt, csr } = searcher.graph;
  const limit = stepsWithin(options.limit ?? Infinity, csr.quantum);
  const columns = targets ?? vertexAt;
  const bySearch: RowFiller = (source, cells) => {
    const localSearch = searcher.search({ sources: [source], limit, targets }, options)?.localSearch;
    if (localSearch) columns.forEach((vertex, column) => (cells[column] = localSearch.distanceOf(vertex)));
    else pick(searcher.tree.distances, columns, cells);
  };
  return (
    (targets && searcher.pointQueries(options)?.rowFiller({ sourceCount, targets, limit }, options.stop)) ??
    bySearch
  );
}

function pick(distances: Float64Array, vertices: Numbers<Vertex>, cells: Float64Array): void {
  for (let column = 0; column < cells.length; column++) cells[column] = distances[vertices[column]];
}

export const routesJob = defineJob('routes', ({ pairs, options }: RoutesTask, comm): PackedRoutes =>
  findRoutes(attached(comm).serial(), pairs, options, routeBuffer(comm)),
);
