/**
 * What a session's workers do. `attachJob` comes first, and gives them the graph and the shared tree. Each job is marked as
 * pure, so that a bundle holds only those that it names.
 */
import type { Analyst, GroupTask } from '@eic/analysis';
import { StoredColumns, viewGraph } from '@eic/eicg';
import {
  SerialCommunicator,
  bytesOf,
  convertFromQuanta,
  ensureCapacity,
  gatherRows,
  isSplit,
  reinterpret,
  reversedGraph,
  shareOf,
  sliceRows,
  toVertex,
  withSplits,
} from '@eic/graph';
import type {
  Communicator,
  Hierarchy,
  Numbers,
  Pair,
  Position,
  PreparedGraph,
  ResultRows,
  Tree,
  Vertex,
  VertexIds,
} from '@eic/graph';
import { defineJob } from '@eic/parallel';
import {
  Query,
  buildHubLabels,
  combineSummaries,
  findRoots,
  scatterRows,
  summarizeShare,
  verifyEdges,
  verifyNoCycle,
} from '@eic/search';
import type {
  Attempt,
  ClaimedSearch,
  HubLabels,
  LabelBudget,
  PackedRoutes,
  RouteRoom,
  RowsFiller,
  SearchOptions,
  SearchOutcome,
  SearchTask,
  Summary,
  Tally,
  TreeMemory,
  Violation,
} from '@eic/search';
import { formatMatrixRows, formatResultRows, formatRouteRows } from '@eic/writers';
import type { MatrixText, RouteText, RowRange } from '@eic/writers';
import { received } from './mapped-file.js';
import type { MappedFile } from './mapped-file.js';

/** A worker's queries over one direction of the graph. */
class Queries {
  private alone?: Query;
  private together?: Query;
  private lending?: Query;
  private backward?: Queries;

  constructor(
    readonly graph: PreparedGraph,
    readonly memory: TreeMemory,
    private readonly comm: Communicator,
  ) {}

  /** A search to the sources runs on the graph turned round. */
  facing({ reverse }: Pick<SearchOptions, 'reverse'>): Queries {
    if (!reverse || !this.graph.csr.reverse) return this;
    return (this.backward ??= new Queries(reversedGraph(this.graph), this.memory, this.comm));
  }

  /** With `all`, the one that fills the shared tree along with every other worker's. */
  query(all: boolean): Query {
    return all
      ? (this.together ??= new Query(this.graph, this.comm, this.memory))
      : (this.alone ??= new Query(this.graph));
  }

  /** One whose tree other workers read afterwards, so no other job may use it. */
  get lender(): Query {
    return (this.lending ??= new Query(this.graph));
  }
}

interface WorkerState {
  queries: Queries;
  openColumns: () => StoredColumns;
  labels?: HubLabels;
  /** The last routes that were turned into text, whose memory the next ones take. */
  written?: PackedRoutes;
  /** What is prepared for the last table. */
  table?: { id: number; fillRows: RowsFiller<Vertex> };
  /** Where the cells of a table wait to become text. */
  cellRoom?: Uint8Array;
  analyst?: Analyst;
}

function stateOf(comm: Communicator): WorkerState {
  return comm.keep('state', () => ({}) as WorkerState);
}

/** Which tree a job reads. */
export interface TreeChoice {
  /** Default: the one that all workers fill together. */
  tree?: Tree;
  reverse?: boolean;
}

function sharedTree(comm: Communicator, choice: TreeChoice = {}): { graph: PreparedGraph; tree: Tree } {
  const { graph, memory } = stateOf(comm).queries.facing(choice);
  return { graph, tree: choice.tree ?? memory.tree };
}

export const attachJob = /* @__PURE__ */ defineJob(
  'attach',
  ({ file, memory }: { file: MappedFile; memory: TreeMemory }, comm): void => {
    Object.assign(stateOf(comm), {
      queries: new Queries(viewGraph(received(file)), memory, comm),
      openColumns: () => new StoredColumns(received(file)),
      table: undefined,
      analyst: undefined,
    });
  },
);

export interface PlannedTask {
  attempts: readonly Attempt[];
  options: SearchOptions;
  /** Every worker gets it, and they search together. */
  all?: boolean;
}

export interface Tallied<Answer> {
  answer: Answer;
  tally: Tally;
}

function ask<Answer>(
  comm: Communicator,
  { options, all = false }: PlannedTask,
  question: (query: Query) => Answer,
): Tallied<Answer> {
  const query = stateOf(comm).queries.facing(options).query(all);
  // A search is timed from when all its workers are ready.
  if (all) comm.barrier();
  // A task that failed may have left some.
  query.takeTally();
  return { answer: question(query), tally: query.takeTally() };
}

export const searchJob = /* @__PURE__ */ defineJob(
  'search',
  (job: PlannedTask & { task: SearchTask }, comm) =>
    ask(comm, job, (query) => query.search(job.attempts, job.task, job.options)),
);

export interface OwnTree {
  outcome: SearchOutcome;
  summary: Summary;
  /** It is valid until the worker's next such search. */
  tree: Tree;
}

/** Each worker runs the whole search that has its rank, if there is one. */
export const ownTreesJob = /* @__PURE__ */ defineJob(
  'own trees',
  ({ attempts, options, tasks }: PlannedTask & { tasks: SearchTask[] }, comm): Tallied<OwnTree>[] =>
    tasks.slice(comm.rank, comm.rank + 1).map((task) => {
      const query = stateOf(comm).queries.facing(options).lender;
      query.takeTally();
      const outcome = query.search(attempts, task, options);
      if (!outcome) throw new Error('the last attempt of a plan gave up');
      const { graph, tree } = query;
      const summary = combineSummaries(summarizeShare(graph, tree, new SerialCommunicator()));
      return { answer: { outcome, summary, tree }, tally: query.takeTally() };
    }),
);

/** Undefined if there is no memory for them, since routes can do without. */
export const buildLabelsJob = /* @__PURE__ */ defineJob(
  'build labels',
  ({ budget, stop }: { budget: LabelBudget; stop?: Int32Array }, comm): HubLabels | undefined => {
    try {
      return buildHubLabels(stateOf(comm).queries.graph.hierarchy as Hierarchy, budget, stop);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  },
);

export const adoptLabelsJob = /* @__PURE__ */ defineJob('adopt labels', (labels: HubLabels, comm): void => {
  stateOf(comm).labels = labels;
});

export interface RoutesTask extends PlannedTask {
  /** The two ends of each route in turn. */
  pairs: Numbers<Vertex>;
  room?: RouteRoom;
}

function findRoutes(job: RoutesTask, query: Query, comm: Communicator): PackedRoutes | undefined {
  query.useLabels(stateOf(comm).labels);
  return query.routes(job.attempts, job.pairs, job.options, job.room);
}

export const routesJob = /* @__PURE__ */ defineJob('routes', (job: RoutesTask, comm) =>
  ask(comm, job, (query) => findRoutes(job, query, comm)),
);

/** `buffer` is reused if it is large enough. */
export const routeTextJob = /* @__PURE__ */ defineJob(
  'route text',
  (job: RoutesTask & { text: RouteText; buffer: Uint8Array }, comm) =>
    ask(comm, job, (query) => {
      const { splits } = job.options;
      const ids = withSplits(query.graph.ids, splits);
      const positionOf = (vertex: Vertex): Position =>
        isSplit(splits, vertex) ? +vertex : query.graph.positionOf[vertex];
      const state = stateOf(comm);
      const routes = (state.written = findRoutes({ ...job, room: state.written ?? {} }, query, comm));
      if (!routes) throw new Error('the last attempt of a plan gave up');
      const pairs = Array.from(routes.ends, (_, index): Pair => [
        positionOf(job.pairs[2 * index]),
        positionOf(job.pairs[2 * index + 1]),
      ]);
      return { ends: routes.ends, text: formatRouteRows(job.text, ids, { ...routes, pairs }, job.buffer) };
    }),
);

export interface TableTask extends PlannedTask {
  /** The same for all tasks of one table, which share what a worker has prepared for its targets. */
  id: number;
  sources: Position[];
  /** Default: all vertices, in vertex order. */
  targets?: Numbers<Vertex>;
  /** As lines of text, instead of float64. */
  text?: MatrixText;
  /** What the text calls the sources. Default: their ids. */
  named?: { labels: VertexIds; cells: readonly number[] };
  /** Memory for the answer, if it is large enough. */
  room?: Uint8Array;
}

export const tableJob = /* @__PURE__ */ defineJob('table', (job: TableTask, comm) =>
  ask(comm, job, (query): Uint8Array => {
    const { id, sources, targets, text, room = new Uint8Array(0) } = job;
    const { graph } = query;
    const state = stateOf(comm);
    if (state.table?.id !== id) {
      // Preparing changes what the last table relies on, even if it fails.
      state.table = undefined;
      state.table = { id, fillRows: query.rowsFiller(job.attempts, targets, job.options) };
    }
    const size = sources.length * (targets ?? graph.vertexAt).length * Float64Array.BYTES_PER_ELEMENT;
    const cellRoom = text
      ? (state.cellRoom = ensureCapacity(state.cellRoom ?? new Uint8Array(0), size))
      : ensureCapacity(room, size);
    const cells = reinterpret(Float64Array, cellRoom.subarray(0, size));
    state.table.fillRows(
      sources.map((source) => toVertex(graph, source)),
      cells,
    );
    convertFromQuanta(cells, graph.csr.quantum);
    const named = job.named ?? { labels: withSplits(graph.ids, job.options.splits), cells: sources };
    return text ? formatMatrixRows(text, named.labels, named.cells, cells, room) : bytesOf(cells);
  }),
);

export const analysisJob = /* @__PURE__ */ defineJob(
  'analysis',
  async (task: GroupTask, comm): Promise<Tallied<unknown>> => {
    const state = stateOf(comm);
    state.analyst ??= new (await import('./analysis/analyst.js')).Analyst(
      state.queries.graph,
      state.openColumns,
    );
    return state.analyst.reduce(task);
  },
);

export const scatterRowsJob = /* @__PURE__ */ defineJob('scatter rows', (rows: ResultRows, comm): void => {
  const { graph, tree } = sharedTree(comm);
  scatterRows(graph, rows, tree);
});

export const rootsJob = /* @__PURE__ */ defineJob(
  'roots',
  (task: TreeChoice & { roots: Int32Array }, comm): void =>
    findRoots(sharedTree(comm, task).tree, task.roots),
);

export const summaryJob = /* @__PURE__ */ defineJob(
  'summary',
  (direction: { reverse?: boolean }, comm): Summary[] => {
    const { graph, tree } = sharedTree(comm, direction);
    return summarizeShare(graph, tree, comm);
  },
);

export const verifyEdgesJob = /* @__PURE__ */ defineJob(
  'verify edges',
  (claim: ClaimedSearch & TreeChoice, comm): Violation | undefined => {
    const { graph, tree } = sharedTree(comm, claim);
    return verifyEdges(graph.csr, tree, claim, comm);
  },
);

export const verifyNoCycleJob = /* @__PURE__ */ defineJob(
  'verify no cycle',
  (choice: TreeChoice, comm): Violation | undefined => verifyNoCycle(sharedTree(comm, choice).tree),
);

export const rowsJob = /* @__PURE__ */ defineJob('rows', (range: RowRange & TreeChoice, comm): Uint8Array => {
  const { graph, tree } = sharedTree(comm, range);
  return formatResultRows(graph, tree, range);
});

/** Fills shared rows, whose positions follow each other from `first` on. Without that, they are set already. */
export const gatherJob = /* @__PURE__ */ defineJob(
  'gather',
  (task: TreeChoice & { rows: ResultRows; first?: number; roots?: Int32Array }, comm): void => {
    const { graph, tree } = sharedTree(comm, task);
    const { rows, first, roots } = task;
    const [begin, end] = shareOf(comm, rows.positions.length);
    const share = sliceRows(rows, begin, end);
    if (first !== undefined) countFrom(first + begin, share.positions);
    gatherRows(graph, tree, roots, share);
  },
);

function countFrom(first: Position, positions: Int32Array): void {
  for (let row = 0; row < positions.length; row++) positions[row] = first + row;
}
