/** Spreads many routes over a session's workers, and streams them in order. */
import { toVertex, withSplits } from '@eic/graph';
import type { Pair, RouteRows, RouteRun } from '@eic/graph';
import type { WorkerPool } from '@eic/parallel';
import { routeAt } from '@eic/search';
import type { PackedRoutes, RouteRoom } from '@eic/search';
import { formatRouteRows } from '@eic/writers';
import type { RouteText } from '@eic/writers';
import { inTasks } from './batches.js';
import type { BatchRequest } from './batches.js';
import { routeTextJob, routesJob } from './jobs.js';
import type { RoutesTask, Tallied } from './jobs.js';
import type { Session } from './session.js';

export interface FoundRoute {
  pair: Pair;
  route: RouteRows;
}

/** A run of routes. Its arrays are the fast way to read it, and iterating is the easy one. */
export type FoundRoutes = RouteRun & Iterable<FoundRoute>;

/** The rows of a run as text, which is valid until the next run is asked for. */
export interface WrittenRoutes extends Pick<RouteRun, 'pairs' | 'ends'> {
  readonly text: Uint8Array;
}

/** The routes come in runs, since waiting for each would take as long as finding it. A run is valid until the next is asked for. */
export async function* streamRoutes(
  session: Session,
  pairs: readonly Pair[],
  request: BatchRequest,
): AsyncGenerator<FoundRoutes> {
  const spare: RouteRoom[] = [];
  const runs = inRuns(session, pairs, request, {
    onWorker: (pool, task) =>
      pool.any(routesJob, { ...task, room: spare.pop() ?? {} }) as Promise<Tallied<PackedRoutes>>,
    onCaller: (run): PackedRoutes => run,
  });
  for await (const { answer, part } of runs) {
    yield {
      pairs: part,
      ...answer,
      *[Symbol.iterator]() {
        for (const [index, pair] of part.entries()) yield { pair, route: routeAt(answer, index) };
      },
    };
    spare.push({ vertices: answer.vertices, distances: answer.distances });
  }
}

/** The worker that finds a run also formats it, which takes longer than finding it. */
export async function* streamRouteText(
  session: Session,
  pairs: readonly Pair[],
  { text, ...request }: BatchRequest & { text: RouteText },
): AsyncGenerator<WrittenRoutes> {
  const spare: Uint8Array[] = [];
  const takeBuffer = (): Uint8Array => spare.pop() ?? new Uint8Array(0);
  const runs = inRuns(session, pairs, request, {
    onWorker: (pool, task) => pool.any(routeTextJob, { ...task, text, buffer: takeBuffer() }),
    onCaller: (run) => ({
      ends: run.ends,
      text: formatRouteRows(text, withSplits(session.graph.ids, request.options.splits), run, takeBuffer()),
    }),
  });
  for await (const { answer, part } of runs) {
    yield { ...answer, pairs: part };
    spare.push(new Uint8Array(answer.text.buffer));
  }
}

interface RunHandlers<Answer> {
  onWorker: (pool: WorkerPool, task: RoutesTask) => Promise<Tallied<Answer>>;
  /** For a route that the session has found by itself. */
  onCaller: (run: RouteRun) => Answer;
}

async function* inRuns<Answer>(
  session: Session,
  pairs: readonly Pair[],
  request: BatchRequest,
  { onWorker, onCaller }: RunHandlers<Answer>,
): AsyncGenerator<{ answer: Answer; part: readonly Pair[] }> {
  const { options } = request;
  // One route may take all workers, and a few may need none.
  if (pairs.length === 1 || !session.hasWorkers) {
    for (const [index, pair] of pairs.entries()) {
      const route = await session.route(...pair, options);
      const run = { pairs: [pair], ends: Int32Array.of(route.vertices.length), ...route };
      yield { answer: onCaller(run), part: run.pairs };
      request.onProgress?.({ phase: 'search', unit: 'searches', done: index + 1, total: pairs.length });
    }
    return;
  }
  const planned = await session.planRoutes(pairs.length, options);
  const { attempts } = planned;
  yield* inTasks(session, planned, {
    ...request,
    items: pairs,
    run: (pool, part) => onWorker(pool, { attempts, options, pairs: endsOf(session, part) }),
  });
}

function endsOf({ graph }: Session, pairs: readonly Pair[]): Int32Array {
  const ends = new Int32Array(2 * pairs.length);
  for (let at = 0; at < ends.length; at++) ends[at] = toVertex(graph, pairs[at >> 1][at & 1]);
  return ends;
}
