/** Spreads many searches over a session's workers, and hands their results on in order. Vertices are positions. */
import type { Graph, Observer } from '@eic/graph';
import { allocate } from '@eic/native';
import { inOrder, laneCount } from '@eic/parallel';
import type { Route } from '@eic/queries';
import { searchOptionsOf } from './algorithms.js';
import type { SearchOptions } from './algorithms.js';
import { matrixJob, routesJob } from './batch-jobs.js';
import type { Session } from './session.js';

/** A task should outlast its messages: about this many arcs' worth of searches, if that leaves enough tasks. */
const ARCS_PER_TASK = 1 << 21;
const CELLS_PER_TASK = 1 << 18;
const TASKS_PER_LANE = 8;

export interface MatrixRequest extends SearchOptions, Observer {
  sources: readonly number[];
  /** Default: all vertices. */
  targets?: readonly number[];
  limit?: number;
  /** As lines of TSV, instead of float64. */
  text: boolean;
}

export function streamMatrix(
  session: Session,
  request: MatrixRequest,
  take: (rows: Uint8Array) => void | Promise<void>,
): Promise<void> {
  const { network, vertexAt } = session.graph;
  const { limit = Infinity, text } = request;
  const targets = request.targets && allocate(Int32Array, request.targets.length);
  request.targets?.forEach((position, column) => ((targets as Int32Array)[column] = vertexAt[position]));
  const options = searchOptionsOf(request);
  return spread(session, request.sources, request, {
    most: CELLS_PER_TASK / (targets?.length ?? network.vertexCount),
    run: (sources) => session.team.any(matrixJob, { sources, targets, limit, options, text }),
    take,
  });
}

export function streamRoutes(
  session: Session,
  pairs: readonly (readonly [number, number])[],
  request: SearchOptions & Observer,
  take: (route: Route, pair: readonly [number, number]) => void | Promise<void>,
): Promise<void> {
  const { graph, team } = session;
  const options = searchOptionsOf(request);
  return spread(session, pairs, request, {
    most: Infinity,
    run: (part) =>
      team.any(routesJob, {
        pairs: part.map(([from, to]): [number, number] => [graph.vertexAt[from], graph.vertexAt[to]]),
        options,
      }),
    async take(routes, part) {
      for (const [index, route] of routes.entries()) await take(byPosition(graph, route), part[index]);
    },
  });
}

export function byPosition({ positionOf }: Graph, { vertices, distances }: Route): Route {
  return { vertices: vertices.map((vertex) => positionOf[vertex]), distances };
}

interface Spreading<Item, Result> {
  /** Items in a task. */
  most: number;
  run: (part: Item[]) => Promise<Result>;
  take: (result: Result, part: Item[]) => void | Promise<void>;
}

function spread<Item, Result>(
  { graph, team }: Session,
  items: readonly Item[],
  { onProgress }: Observer,
  { most, run, take }: Spreading<Item, Result>,
): Promise<void> {
  const lanes = laneCount(team);
  const size = Math.ceil(
    Math.min(most, ARCS_PER_TASK / graph.network.arcCount, items.length / lanes / TASKS_PER_LANE),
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
