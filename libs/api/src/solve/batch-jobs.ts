/** Many searches at once: each worker runs whole searches by itself, in arrays of its own. */
import { allocate } from '@eic/native';
import { LoneMember, defineJob } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import type { Route } from '@eic/queries';
import { formatMatrixRows } from '@eic/results';
import type { SearchOptions } from './algorithms.js';
import { attached } from './attached.js';
import { Searcher, allocateWorkspace } from './searcher.js';

function loneSearcher(member: Member): Searcher {
  const { graph } = attached(member);
  return member.keep('lone searcher', () => new Searcher(graph, allocateWorkspace(graph), new LoneMember()));
}

export interface MatrixTask {
  /** Positions. */
  sources: number[];
  /** Internal numbers. Default: all vertices, in vertex order. */
  targets?: Int32Array;
  limit: number;
  options: SearchOptions;
  /** As lines of TSV, instead of float64. */
  text: boolean;
}

export const matrixJob = defineJob(
  'matrix',
  ({ sources, targets, limit, options, text }: MatrixTask, member): Uint8Array => {
    const searcher = loneSearcher(member);
    const { vertexAt, ids } = searcher.graph;
    const columns = targets ?? vertexAt;
    const table = allocate(Float64Array, sources.length * columns.length);
    sources.forEach((source, row) => {
      const found = searcher.search({ sources: [vertexAt[source]], limit, targets }, options);
      const cells = table.subarray(row * columns.length, (row + 1) * columns.length);
      const wave = found?.wave;
      if (wave) columns.forEach((vertex, column) => (cells[column] = wave.distanceOf(vertex)));
      else pick(searcher.tree.distances, columns, cells);
    });
    return text ? formatMatrixRows(ids, sources, table) : new Uint8Array(table.buffer);
  },
);

function pick(distances: Float64Array, vertices: Int32Array, cells: Float64Array): void {
  for (let column = 0; column < cells.length; column++) cells[column] = distances[vertices[column]];
}

/** Pairs of internal numbers. */
export const routesJob = defineJob(
  'routes',
  (task: { pairs: [number, number][]; options: SearchOptions }, member): Route[] =>
    task.pairs.map(([from, to]) => loneSearcher(member).route(from, to, task.options) as Route),
);
