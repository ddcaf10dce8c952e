/**
 * Runs the attempts of a plan over an immutable graph, in scratch arrays that it owns. A query with a communicator of
 * its own works alone. Queries that share a communicator and their memory fill one tree together.
 */
import {
  Bucket,
  SerialCommunicator,
  aborted,
  allReduceMin,
  allocate,
  allocateHot,
  convertFromQuanta,
  isSplit,
  isStopped,
  mayOverflow,
  pathToRoot,
  quantaWithin,
  shareOf,
  sumsAreExact,
  throwIfStopped,
} from '@eic/graph';
import type {
  ArrayType,
  Communicator,
  Counters,
  NumberArray,
  Numbers,
  Origin,
  PreparedGraph,
  ResultRows,
  RouteRows,
  Tree,
  Vertex,
} from '@eic/graph';
import { allocateBitmaps } from './common/bitmap.js';
import type { VertexBitmaps } from './common/bitmap.js';
import { createGoal, cutBeyond, horizonOf, isBounded } from './common/goal.js';
import type { SearchTask } from './common/goal.js';
import { GAVE_UP, appendRoute, rowByRow } from './common/kernel.js';
import type { Ball, KernelContext, NumberedRoute, RowsFiller, TableColumns } from './common/kernel.js';
import { rowsOfBall } from './common/listing.js';
import { stabilizeTree } from './common/stable-parents.js';
import { refuseOverflow, summarizeRows } from './common/summary.js';
import type { Summary } from './common/summary.js';
import type { HubLabels } from './hierarchy/hub-labels.js';
import type { SearchOptions } from './options.js';
import { appendRouteAtPlaces } from './places/route.js';
import { rowsAtPlaces } from './places/table.js';
import { TaskAtPlaces } from './places/task.js';
import { KERNELS } from './plan/kernels.js';
import type { KernelName, MethodName, Situation } from './plan/kernels.js';
import type { Attempt } from './plan/plan.js';
import { graphTraits } from './plan/question.js';

const MAX_INT32 = 0x7fffffff;

/** What the workers of one tree share. */
export interface TreeMemory {
  readonly tree: Tree;
  readonly bitmaps: VertexBitmaps;
  readonly ofKernel: Partial<Record<KernelName, unknown>>;
}

/** Options only ever rule kernels out, or choose ones that need no arrays of their own. */
export function allocateTreeMemory(graph: PreparedGraph, workers: number): TreeMemory {
  const { vertexCount, nonIsolatedCount } = graph.csr;
  const usual: Situation = { ...graphTraits(graph, 0), algorithm: 'eic', wants: 'trees', count: 1 };
  const own = Object.entries(KERNELS).flatMap(([name, { kernel, suits }]): [string, unknown][] =>
    kernel.finds === 'tree' && suits(usual) ? [[name, kernel.allocate?.(graph, workers)]] : [],
  );
  return {
    tree: {
      distances: allocateHot(Float64Array, vertexCount),
      parents: allocateHot(Int32Array, vertexCount),
    },
    bitmaps: allocateBitmaps(nonIsolatedCount),
    ofKernel: Object.fromEntries(own),
  };
}

/** How many searches each method has answered. */
export type Tally = Partial<Record<MethodName, number>>;

export interface SearchOutcome {
  ms: number;
  counters: Counters;
  /** The result holds exactly the vertices up to this distance. */
  horizon: number;
  /** What the search has reached, if it stayed local. The tree is then left as it was. */
  local?: { rows: ResultRows; summary: Summary };
}

/** Many routes in three arrays, which are copied between threads in one piece. */
export interface PackedRoutes extends RouteRows {
  /** Where each route ends. */
  ends: Int32Array;
}

/** The arrays of earlier routes that are no longer needed, if there are any. */
export type RouteRoom = Partial<Pick<Bucket, 'vertices' | 'distances'>>;

export function routeAt({ ends, vertices, distances }: PackedRoutes, index: number): RouteRows {
  const begin = index > 0 ? ends[index - 1] : 0;
  return {
    vertices: vertices.subarray(begin, ends[index]),
    distances: distances.subarray(begin, ends[index]),
  };
}

/** The result is in the ball if there is one, and otherwise in the tree. Only the coordinator has the counters. */
interface Found {
  counters?: Counters;
  horizon: number;
  ball?: Ball;
}

export class Query {
  private readonly context: KernelContext;
  private readonly kernels = new Map<KernelName, unknown>();
  private readonly mayOverflow: boolean;
  private readonly route = new Bucket();
  private tally: Tally = {};

  /** Without `memory`, it allocates its own when it first needs a tree. */
  constructor(
    readonly graph: PreparedGraph,
    private readonly comm: Communicator = new SerialCommunicator(),
    private memory?: TreeMemory,
  ) {
    const shared = new Map<string, unknown>();
    this.context = { graph, comm, keep: (key, create) => keepIn(shared, key, create) };
    this.mayOverflow = mayOverflow(graph.csr);
  }

  get tree(): Tree {
    return this.treeMemory.tree;
  }

  /** The searches that were answered since the last call. */
  takeTally(): Tally {
    const { tally } = this;
    this.tally = {};
    return tally;
  }

  /** Undefined if every attempt gave up, and on all workers but the coordinator. */
  search(attempts: readonly Attempt[], task: SearchTask, options: SearchOptions): SearchOutcome | undefined {
    const start = performance.now();
    const { counters, horizon = 0, ball } = this.find(attempts, task, options) ?? {};
    if (!counters) return undefined;
    const outcome = { ms: performance.now() - start, counters, horizon };
    if (!ball) return outcome;
    const rows = rowsOfBall(this.graph, ball, task.sources.length > 1);
    return Object.assign({}, outcome, { local: { rows, summary: summarizeRows(this.graph, rows) } });
  }

  /** Searches, and gives the parent of each vertex that was reached. It is valid until the next search. */
  parents(
    attempts: readonly Attempt[],
    task: SearchTask,
    options: SearchOptions,
  ): (vertex: Vertex) => Vertex {
    const { splits, reverse } = options;
    const atPlaces = splits && new TaskAtPlaces(splits, task, reverse);
    const search = this.find(attempts, atPlaces?.task ?? task, options)?.ball?.search;
    const parentOf = (vertex: Vertex): Vertex =>
      search ? search.vertices[search.parents[search.entryOf(vertex)]] : this.tree.parents[vertex];
    if (!atPlaces) return parentOf;
    const distanceOf = (vertex: Vertex): number => search?.distanceOf(vertex) ?? this.tree.distances[vertex];
    return (vertex) => {
      if (vertex >= splits.first) return atPlaces.lastHop(vertex, distanceOf)?.parent ?? vertex;
      return parentOf(vertex) === vertex ? (atPlaces.owners.get(vertex) ?? vertex) : parentOf(vertex);
    };
  }

  /** A plan may rely on hub labels only once its query has them. */
  useLabels(labels: HubLabels | undefined): void {
    if (labels !== this.context.hubLabels) this.kernels.delete('labelled route');
    this.context.hubLabels = labels;
  }

  /**
   * `pairs` has the two ends of each route in turn. Undefined if every attempt gave up on one of them.
   * `room` is reused if it is large enough, and otherwise replaced by arrays that threads can share.
   */
  routes(
    attempts: readonly Attempt[],
    pairs: Numbers<Vertex>,
    options: SearchOptions,
    room?: RouteRoom,
  ): PackedRoutes | undefined {
    const { route } = this;
    const { positionOf, csr } = this.graph;
    const { splits } = options;
    const ends = new Int32Array(pairs.length / 2);
    route.size = 0;
    for (let index = 0; index < ends.length; index++) {
      throwIfStopped(options.stop);
      const pair = [pairs[2 * index], pairs[2 * index + 1]] as const;
      const isFound = isSplit(splits, Math.max(pair[0], pair[1]))
        ? appendRouteAtPlaces(splits, pair, options, route, (between, headStart) =>
            this.appendRouteAfter(headStart, attempts, between, options),
          )
        : this.appendRoute(attempts, pair, options);
      if (!isFound) return undefined;
      ends[index] = route.size;
    }
    const { vertices, distances } = copyAsPositions(route, positionOf, splits?.first ?? MAX_INT32, room);
    convertFromQuanta(distances, csr.quantum);
    return { ends, vertices, distances };
  }

  /** Prepares for one table, and is valid until the next. Without targets, a row has every vertex in vertex order. */
  rowsFiller(
    attempts: readonly Attempt[],
    targets: Int32Array | undefined,
    options: SearchOptions,
  ): RowsFiller<Vertex> {
    const { vertexAt, csr } = this.graph;
    const limit = quantaWithin(options.limit ?? Infinity, csr.quantum);
    const columns = { targets: targets ?? vertexAt, limit, stop: options.stop };
    const { splits, reverse } = options;
    const among = (vertices: Int32Array | undefined): RowsFiller =>
      this.rowsToVertices(attempts, { ...columns, targets: vertices ?? vertexAt }, options);
    return splits ? rowsAtPlaces(splits, columns, reverse, among) : among(targets);
  }

  private rowsToVertices(
    attempts: readonly Attempt[],
    columns: TableColumns,
    options: SearchOptions,
  ): RowsFiller {
    const { limit } = columns;
    const targets = columns.targets === this.graph.vertexAt ? undefined : columns.targets;
    const [{ kernel: name }] = attempts;
    const { kernel } = KERNELS[name];
    if (kernel.finds === 'rows') {
      const fillRows = keepIn(this.kernels, name, () => kernel.create(this.context))(columns);
      let fallback: RowsFiller | undefined;
      return (sources, cells) => {
        if (fillRows(sources, cells) !== GAVE_UP) this.count(name, sources.length);
        else (fallback ??= this.rowsToVertices(attempts.slice(1), columns, options))(sources, cells);
      };
    }
    return rowByRow(columns, (source, cells) => {
      const search = this.find(attempts, { ...startOf(source), limit, targets }, options)?.ball?.search;
      if (search) columns.targets.forEach((vertex, column) => (cells[column] = search.distanceOf(vertex)));
      else pick(this.tree.distances, columns.targets, cells);
    });
  }

  private get treeMemory(): TreeMemory {
    return (this.memory ??= allocateTreeMemory(this.graph, 1));
  }

  private count(name: KernelName, searches = 1): void {
    const { method } = KERNELS[name];
    this.tally[method] = (this.tally[method] ?? 0) + searches;
  }

  /** Runs the attempts that find balls or trees. Without `cut`, a tree's distances beyond the horizon are left as they are. */
  private find(
    attempts: readonly Attempt[],
    task: SearchTask,
    options: SearchOptions,
    cut = true,
  ): Found | undefined {
    for (const { kernel: name, budget } of attempts) {
      const { kernel } = KERNELS[name];
      if (kernel.finds === 'ball') {
        const ball = keepIn(this.kernels, name, () => kernel.create(this.context))(task, options, budget);
        if (!ball) continue;
        this.count(name);
        const { extensions, traversals } = ball.search;
        const counters = { extensions, traversals, synchronizations: 1, pulls: 0, workers: 1 };
        return { ball, horizon: ball.horizon, counters };
      }
      if (kernel.finds === 'tree') {
        const { tree, bitmaps, ofKernel } = this.treeMemory;
        const search = keepIn(this.kernels, name, () =>
          kernel.create({ ...this.context, tree, bitmaps }, ofKernel[name]),
        );
        const filled = search(
          task.sources,
          createGoal(this.graph.csr, task, tree.distances, options.stop),
          options,
          task.seeds,
        );
        if (!filled) continue;
        this.count(name);
        const horizon = this.finishTree(task, options, cut);
        return { horizon, counters: this.comm.rank === 0 ? filled.counters : undefined };
      }
    }
    return undefined;
  }

  /** Gives the horizon. */
  private finishTree(task: SearchTask, options: SearchOptions, cut: boolean): number {
    const { graph, tree, comm } = this;
    const { csr } = graph;
    const share = shareOf(comm, csr.vertexCount);
    let horizon = Infinity;
    if (isBounded(task) || options.stableParents || this.mayOverflow) {
      comm.barrier();
      horizon = allReduceMin(comm, comm.rank === 0 ? horizonOf(csr, task, tree.distances) : Infinity);
      if (horizon < Infinity && cut) cutBeyond(horizon, tree.distances.subarray(...share));
      comm.barrier();
    }
    if (options.stop && allReduceMin(comm, +!isStopped(options.stop)) === 0) throw aborted();
    if (horizon === Infinity && this.mayOverflow) refuseOverflow(csr, tree, ...share);
    if (options.stableParents) stabilizeTree(graph, tree, comm);
    return horizon;
  }

  /** Where sums are exact, the head start is added afterwards, so that any kernel can find the route. */
  private appendRouteAfter(
    headStart: number,
    attempts: readonly Attempt[],
    ends: readonly [Vertex, Vertex],
    options: SearchOptions,
  ): boolean {
    if (!sumsAreExact(this.graph.csr)) return this.appendRoute(attempts, ends, options, headStart);
    const { route } = this;
    const begin = route.size;
    const isFound = this.appendRoute(attempts, ends, options);
    for (let at = begin; at < route.size; at++) route.distances[at] += headStart;
    return isFound;
  }

  /** False if every attempt gave up. */
  private appendRoute(
    attempts: readonly Attempt[],
    ends: readonly [Vertex, Vertex],
    options: SearchOptions,
    headStart = 0,
  ): boolean {
    for (const { kernel: name, budget } of attempts) {
      const { kernel } = KERNELS[name];
      if (kernel.finds !== 'route') continue;
      if (
        !keepIn(this.kernels, name, () => kernel.create(this.context))(
          ends,
          options,
          budget,
          this.route,
          headStart,
        )
      )
        continue;
      this.count(name);
      return true;
    }
    const [from, to] = ends;
    const task = {
      ...startOf(headStart > 0 ? new Map([[from, headStart]]) : from),
      limit: Infinity,
      targets: Int32Array.of(to),
    };
    // Stable parents are chosen among final distances only.
    const found = this.find(attempts, task, options, options.stableParents === true);
    if (found?.counters) appendRoute(this.routeTo(to, found.ball), options, this.route);
    return found !== undefined;
  }

  private routeTo(to: Vertex, ball?: Ball): NumberedRoute {
    const search = ball?.search;
    const tree = search ?? this.tree;
    if ((search ? search.distanceOf(to) : tree.distances[to]) === Infinity)
      return { vertices: [], distances: [] };
    const chain = pathToRoot(tree, search ? search.entryOf(to) : to).reverse();
    return {
      vertices: search ? chain.map((entry) => search.vertices[entry]) : chain,
      distances: chain.map((entry) => tree.distances[entry]),
    };
  }
}

function startOf(source: Origin): Pick<SearchTask, 'sources' | 'seeds'> {
  return typeof source === 'number' ? { sources: [source] } : { sources: [...source.keys()], seeds: source };
}

function copyAsPositions(
  route: Bucket,
  positionOf: Int32Array,
  firstPlace: number,
  room?: RouteRoom,
): RouteRows {
  const { vertices: found, distances: foundDistances, size } = route;
  const vertices = room ? reuse(Int32Array, room.vertices, size) : new Int32Array(size);
  const distances = room ? reuse(Float64Array, room.distances, size) : new Float64Array(size);
  for (let at = 0; at < size; at++) {
    vertices[at] = found[at] < firstPlace ? positionOf[found[at]] : found[at];
    distances[at] = foundDistances[at];
  }
  return { vertices, distances };
}

function reuse<T extends NumberArray>(type: ArrayType<T>, used: T | undefined, length: number): T {
  const fits = used && used.buffer.byteLength >= length * type.BYTES_PER_ELEMENT;
  return new type((fits ? used : allocate(type, 2 * length)).buffer, 0, length);
}

function pick(distances: Float64Array, vertices: Numbers<Vertex>, cells: Float64Array): void {
  for (let column = 0; column < cells.length; column++) cells[column] = distances[vertices[column]];
}

function keepIn<Key, T>(kept: Map<Key, unknown>, key: Key, create: () => T): T {
  if (!kept.has(key)) kept.set(key, create());
  return kept.get(key) as T;
}
