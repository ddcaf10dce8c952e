/** Spreads many searches over a session's workers, and hands their results on in order. */
import { toVertex } from '@eic/core';
import type { Observer, Position, Vertex } from '@eic/core';
import { allocate } from '@eic/native';
import { inOrder, laneCount } from '@eic/parallel';
import { routeByPosition } from '../queries/route.js';
import type { NumberedRoute } from '../queries/route.js';
import { matrixJob, routesJob } from './batch-jobs.js';
import type { SearchOptions } from './options.js';
import type { Session } from './session.js';

/** A task should outlast its messages: about this many arcs' worth of searches, if that leaves enough tasks. */
const ARCS_PER_TASK = 1 << 21;
const CELLS_PER_TASK = 1 << 18;
const TASKS_PER_LANE = 8;

interface BatchRequest extends Observer {
  options: SearchOptions;
}

interface MatrixRequest extends BatchRequest {
  sources: readonly Position[];
  /** Default: all vertices. */
  targets?: readonly Position[];
  /** As lines of TSV, instead of float64. */
  text: boolean;
}

export function streamMatrix(
  session: Session,
  request: MatrixRequest,
  take: (rows: Uint8Array) => void | Promise<void>,
): Promise<void> {
  const { csr } = session.graph;
  const { options, text } = request;
  const targets = request.targets && allocate(Int32Array, request.targets.length);
  request.targets?.forEach(
    (position, column) => ((targets as Int32Array)[column] = toVertex(session.graph, position)),
  );
  return runInTasks(session, request.sources, request, {
    maxTaskSize: CELLS_PER_TASK / (targets?.length ?? csr.vertexCount),
    run: (sources) => session.pool.any(matrixJob, { sources, targets, options, text }),
    take,
  });
}

export type Pair = readonly [from: Position, to: Position];

export function streamRoutes(
  session: Session,
  pairs: readonly Pair[],
  request: BatchRequest,
  take: (route: NumberedRoute<Position>, pair: Pair) => void | Promise<void>,
): Promise<void> {
  const { graph, pool } = session;
  const { options } = request;
  return runInTasks(session, pairs, request, {
    maxTaskSize: Infinity,
    run: (part) =>
      pool.any(routesJob, {
        pairs: part.map(([from, to]): [Vertex, Vertex] => [toVertex(graph, from), toVertex(graph, to)]),
        options,
      }),
    async take(routes, part) {
      for (const [index, route] of routes.entries()) await take(routeByPosition(graph, route), part[index]);
    },
  });
}

interface BatchPlan<Item, Result> {
  /** The most items in a task. */
  maxTaskSize: number;
  run: (part: Item[]) => Promise<Result>;
  take: (result: Result, part: Item[]) => void | Promise<void>;
}

function runInTasks<Item, Result>(
  { graph, pool }: Session,
  items: readonly Item[],
  { onProgress }: Observer,
  { maxTaskSize, run, take }: BatchPlan<Item, Result>,
): Promise<void> {
  const lanes = laneCount(pool);
  const size = Math.ceil(
    Math.min(maxTaskSize, ARCS_PER_TASK / graph.csr.arcCount, items.length / lanes / TASKS_PER_LANE),
  );
  let done = 0;
  return inOrder<Item[], Result>(lanes, {
    prepare: (_, index) =>
      index * size < items.length ? items.slice(index * size, (index + 1) * size) : undefined,
    run,
    async consume(result, part) {
      await take(result, part);
      onProgress?.({ phase: 'search', unit: 'searches', done: (done += part.length), total: items.length });
    },
  });
}
