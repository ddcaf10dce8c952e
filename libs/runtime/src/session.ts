/**
 * An open graph with its workers, which carries out plans. Calls may overlap: what one worker can answer runs on the
 * least busy one, and searches that take all workers take turns on the one shared tree.
 */
import type { GroupTask } from '@eic/analysis';
import { StoredColumns, graphBytes, hasPartialHierarchy, trusted, viewGraph } from '@eic/eicg';
import { GRAPH_PARTS, inFile, quantaWithin, toVertex } from '@eic/graph';
import type {
  Graph,
  GraphPart,
  Hierarchy,
  Observer,
  Position,
  PreparedGraph,
  RouteRows,
  Tree,
  VertexIds,
} from '@eic/graph';
import { unmap } from '@eic/io';
import { InlinePool, startPool } from '@eic/parallel';
import type { Job, ThreadOptions, WorkerPool } from '@eic/parallel';
import {
  Query,
  TaskAtPlaces,
  allocateTreeMemory,
  combineSummaries,
  computeStats,
  graphTraits,
  plan,
  routeAt,
  runsSideBySide,
  takesAllWorkers,
  usesMethod,
} from '@eic/search';
import type {
  Attempt,
  ClaimedSearch,
  MethodName,
  Plan,
  Question,
  SearchOptions,
  SearchOutcome,
  SearchStats,
  SearchTask,
  Summary,
  Tally,
  Traits,
  TreeMemory,
} from '@eic/search';
import type { EncodersLoader } from '@eic/writers';
import { checkChecksums } from './file-checks.js';
import { groupEncoders } from './group-encoders.js';
import { attachJob, ownTreesJob, routesJob, searchJob, summaryJob } from './jobs.js';
import type { OwnTree, PlannedTask, Tallied } from './jobs.js';
import type { GraphFile } from './mapped-file.js';
import { SearchResult } from './result.js';
import type { TreeResult } from './result.js';
import { SharedLabels } from './shared-labels.js';
import { Turns } from './turns.js';
import { findVertices, randomSources } from './vertices.js';

export interface SessionOptions extends ThreadOptions, Pick<Observer, 'onNotice'> {
  /** Check the file's checksums. Default: true. */
  check?: boolean;
  /** What will be asked. It decides what is checked ahead and how many workers start, and never an answer. */
  question?: Question;
  /** Closing leaves the file mapped, for another session. */
  keepFile?: boolean;
  helpers?: HelpingRanks;
  /**
   * For a page, whose own pool is the calling thread: starts a worker that has a copy of the graph and shares no memory.
   * It takes the searches that would hold the page up.
   */
  startUnshared?: (file: GraphFile, own: WorkerPool, observer: Observer) => WorkerPool;
}

/** The ranks that share the sources of an analysis under MPI. Each has a session on the whole graph, and this one is the first. */
export interface HelpingRanks {
  readonly size: number;
  readonly library: string;
  /** Gives each rank one of the groups. */
  reduce(tasks: readonly GroupTask[]): Promise<Tallied<unknown>[]>;
}

/** Searches of up to so many arcs in all end before a page's user notices. */
const BRIEF_ARCS = 1 << 19;

export interface SearchRequest extends SearchOptions {
  /** Stop once these are settled. */
  targets?: readonly Position[];
}

/** What finding trees needs of a graph's workers, be they threads or ranks. */
export interface Solver {
  readonly graph: Graph;
  /** Of the file, for messages. */
  readonly name: string;
  readonly threads: number;
  readonly tally: Tally;
  readonly loadMs: number;
  trees(searches: Iterable<readonly Position[]>, request: SearchRequest): AsyncIterable<TreeResult>;
  wholeGraph(): Promise<Graph>;
  /** Not under MPI. */
  readonly columns?: StoredColumns;
  readonly firstPlan?: Plan;
  encoders?(ids: VertexIds): EncodersLoader;
  /** Only under MPI. */
  readonly ranks?: number;
  readonly mpiLibrary?: string;
}

export class Session implements Solver {
  /** The time that checking the file and starting the workers have taken so far. */
  loadMs = 0;
  /** Its views are plain where their blocks have been checked, so it is replaced when more have been. */
  graph: PreparedGraph;
  readonly traits: Traits;
  readonly tally: Tally = {};
  /** That of the question which the session was opened for. */
  readonly firstPlan: Plan;
  readonly labels: SharedLabels;
  private readonly treeTurns = new Turns();
  private pool?: WorkerPool;
  private unshared?: WorkerPool;
  private memory?: TreeMemory;
  private attached?: { parts: readonly GraphPart[]; ready: Promise<WorkerPool> };
  private onCaller?: Query;
  private last?: SearchResult;
  private stored?: StoredColumns;

  private constructor(
    private readonly file: GraphFile,
    private readonly options: SessionOptions,
  ) {
    this.graph = viewGraph(file);
    this.traits = graphTraits(this.graph, graphBytes(file));
    this.labels = new SharedLabels(this.traits);
    this.firstPlan = this.plan(options.question ?? { wants: 'any' });
  }

  /** Takes the file over: closing the session, or failing to start it, unmaps the file. */
  static async start(file: GraphFile, options: SessionOptions = {}): Promise<Session> {
    let session: Session | undefined;
    try {
      session = new Session(options.check === false ? trusted(file) : file, options);
      if (!session.firstPlan.beforeWorkers) await session.workers(session.firstPlan.reads);
      if (hasPartialHierarchy(file))
        options.onNotice?.(
          'an earlier eic converted this road graph: convert it anew for much faster queries',
        );
      return session;
    } catch (error) {
      await session?.pool?.close();
      if (!options.keepFile) unmap(file.mapping);
      throw inFile(file.name, error);
    }
  }

  get name(): string {
    return this.file.name;
  }

  get helpers(): HelpingRanks | undefined {
    return this.options.helpers;
  }

  get ranks(): number | undefined {
    return this.helpers?.size;
  }

  get mpiLibrary(): string | undefined {
    return this.helpers?.library;
  }

  plan(question: Question): Plan {
    return plan(this.traits, question);
  }

  /** Plans routes that are about to be found, after building the hub labels that they and the earlier ones repay. */
  async planRoutes(count: number, options: SearchOptions): Promise<Plan> {
    const question = { wants: 'routes', count, options } as const;
    await this.labels.prepare(Math.ceil(count / this.threads), options, async () => {
      const { reads } = this.plan(question);
      return [await this.searchers(reads, Infinity), await this.workers(reads)];
    });
    return this.plan({ labelled: this.labels.labelled !== undefined, ...question });
  }

  /** The hierarchy that a whole tree with these options is searched over, if any. */
  hierarchyFor(options: SearchOptions): Hierarchy | undefined {
    return usesMethod(this.plan({ wants: 'trees', options }), 'hierarchy') ? this.graph.hierarchy : undefined;
  }

  /** For reading all of it on this thread. It checks what opening has put off. */
  async wholeGraph(): Promise<PreparedGraph> {
    await checkChecksums(this.file, new InlinePool(), { parts: GRAPH_PARTS });
    return viewGraph(this.file);
  }

  /** Nothing of them is read before this is. */
  get columns(): StoredColumns {
    return (this.stored ??= new StoredColumns(this.file));
  }

  get hasWorkers(): boolean {
    return this.pool !== undefined;
  }

  get tree(): Tree {
    if (!this.memory) throw new Error('the workers have not started');
    return this.memory.tree;
  }

  get threads(): number {
    return this.pool?.size ?? this.options.threads ?? 1;
  }

  /** Starts them if that has not happened yet, and has these parts of the graph checked. */
  workers(reads: readonly GraphPart[] = ['vertices']): Promise<WorkerPool> {
    const { attached } = this;
    if (attached && reads.every((part) => attached.parts.includes(part))) return attached.ready;
    const parts = [...(attached?.parts ?? []), ...reads];
    this.attached = { parts, ready: Promise.resolve(attached?.ready).then(() => this.attach(parts)) };
    return this.attached.ready;
  }

  /** The workers for jobs that read about so many arcs, and answer with values instead of filling shared arrays. */
  searchers(reads: readonly GraphPart[], arcs: number): Promise<WorkerPool> {
    const { startUnshared } = this.options;
    const workers = this.workers(reads);
    if (!startUnshared || arcs <= BRIEF_ARCS) return workers;
    return workers.then((own) => (this.unshared ??= startUnshared(this.file, own, this.options)));
  }

  private async attach(parts: readonly GraphPart[]): Promise<WorkerPool> {
    const start = performance.now();
    const { file } = this;
    const { workers } = this.firstPlan;
    const threads = this.options.threads ?? (workers === 'all' ? undefined : 1);
    const isStarting = !this.pool;
    const pool = (this.pool ??= startPool('solve', { threads }, workers === 'none'));
    const callerHelps =
      isStarting && !(pool instanceof InlinePool) && this.options.question?.wants !== 'calls';
    await checkChecksums(file, pool, { parts, callerHelps });
    this.graph = viewGraph(file);
    this.memory ??= allocateTreeMemory(this.graph, pool.size);
    await pool.all(attachJob, { file, memory: this.memory });
    this.loadMs += performance.now() - start;
    return pool;
  }

  /** Lends the workers to a table whose vertices are labelled by `ids`, which are this graph's. */
  encoders(ids: VertexIds): EncodersLoader {
    return async () => groupEncoders(await this.workers(), this.file, ids);
  }

  find(ids: readonly string[]): Position[] {
    return findVertices(this.graph, ids, this.name);
  }

  randomSources(count: number, seed: number): Position[] {
    return randomSources(this.graph, count, seed, this.name);
  }

  /** One search for each list of sources. A result is valid until the next is asked for, or the loop is left. */
  async *trees(
    searches: Iterable<readonly Position[]>,
    request: SearchRequest = {},
  ): AsyncGenerator<SearchResult> {
    const { question } = this.options;
    if (
      question &&
      !request.targets &&
      runsSideBySide(this.traits, { ...question, options: request }, this.threads)
    )
      return yield* this.treesSideBySide([...searches], request);
    for (const sources of searches) {
      let turn: Promise<() => void> | undefined;
      let isOver = false;
      const takeTree = async (): Promise<unknown> => isOver || (turn ??= this.treeTurns.take());
      try {
        yield await this.searchFrom(sources, request, takeTree);
      } finally {
        isOver = true;
        (await turn)?.();
      }
    }
  }

  /** In waves of one search for each worker. The turn keeps any other wave from overwriting their trees. */
  private async *treesSideBySide(
    searches: (readonly Position[])[],
    options: SearchOptions,
  ): AsyncGenerator<SearchResult, void> {
    const { attempts, reads } = this.plan({ wants: 'trees', count: 1, options });
    const pool = await this.workers(reads);
    for (let first = 0; first < searches.length; first += pool.size) {
      const wave = searches.slice(first, first + pool.size);
      const tasks = wave.map((sources) => this.taskOf(sources, options));
      const endTurn = await this.treeTurns.take();
      try {
        const found = await pool.all(ownTreesJob, { attempts, options, tasks });
        for (const [rank, tallied] of found.flat().entries())
          yield this.resultOfOwnTree(tasks[rank], tallied, options);
      } finally {
        endTurn();
      }
    }
  }

  private resultOfOwnTree(
    task: SearchTask,
    found: Tallied<OwnTree>,
    { reverse }: SearchOptions,
  ): SearchResult {
    const { outcome, summary, tree } = this.answerOf(found);
    const { stats, claim } = this.describe(task, outcome, summary, reverse);
    return new SearchResult(this, { stats, claim, takeTree: () => Promise.resolve(), tree });
  }

  private taskOf(
    sources: readonly Position[],
    { limit, targets, splits, reverse }: SearchRequest,
  ): SearchTask {
    const { graph } = this;
    const task = {
      sources: [...new Set(sources)].map((position) => toVertex(graph, position)),
      limit: quantaWithin(limit ?? Infinity, graph.csr.quantum),
      targets: targets && Int32Array.from(targets, (position) => toVertex(graph, position)),
    };
    return splits ? new TaskAtPlaces(splits, task, reverse).task : task;
  }

  /** The figures of a search, and what its tree is said to be. */
  private describe(
    { sources, seeds }: SearchTask,
    outcome: SearchOutcome,
    summary: Summary,
    reverse?: boolean,
  ): { stats: SearchStats; claim: ClaimedSearch & { reverse?: boolean } } {
    const positions = sources.map((source) => this.graph.positionOf[source]);
    const stats = computeStats(this.graph, positions, outcome, summary);
    return { stats, claim: { sources, seeds, horizon: outcome.horizon, reverse } };
  }

  /** One search, from all the sources at once, for a caller whose calls never overlap. `result` then holds it. */
  async search(from: Position | readonly Position[], request: SearchRequest = {}): Promise<SearchStats> {
    this.last = undefined;
    for await (const result of this.trees([typeof from === 'number' ? [from] : from], request))
      this.last = result;
    return this.result.stats;
  }

  get result(): SearchResult {
    if (!this.last) throw new Error('no search has finished');
    return this.last;
  }

  /** Throws unless `result` is right. */
  verify(): Promise<void> {
    return this.result.verify();
  }

  private async searchFrom(
    sources: readonly Position[],
    { targets, ...options }: SearchRequest,
    takeTree: () => Promise<unknown>,
  ): Promise<SearchResult> {
    const task = this.taskOf(sources, { targets, ...options });
    const planned = this.plan({ wants: 'trees', count: 1, targets: targets?.length, options });
    const { reverse } = options;
    let outcome =
      this.tryOnCaller(planned, (query, attempts) => query.search(attempts, task, options)) ??
      (await this.tryOnOneWorker(planned, searchJob, { task, options }));
    if (!outcome) {
      await takeTree();
      if ((await this.treeSearchers(planned)) === this.unshared) {
        const [[found]] = await this.onAllWorkers(planned, ownTreesJob, { tasks: [task], options });
        return this.resultOfOwnTree(task, found, options);
      }
      outcome = await this.searchTogether(planned, searchJob, { task, options });
    }
    const summary =
      outcome.local?.summary ??
      combineSummaries((await (await this.workers()).all(summaryJob, { reverse })).flat());
    const { stats, claim } = this.describe(task, outcome, summary, reverse);
    return new SearchResult(this, { stats, claim, takeTree, found: outcome.local?.rows });
  }

  async route(from: Position, to: Position, options: SearchOptions = {}): Promise<RouteRows> {
    const { graph } = this;
    const pairs = Int32Array.of(toVertex(graph, from), toVertex(graph, to));
    const planned = await this.planRoutes(1, options);
    const routes =
      this.tryOnCaller(planned, (query, attempts) => query.routes(attempts, pairs, options)) ??
      (await this.tryOnOneWorker(planned, routesJob, { pairs, options })) ??
      (await this.treeTurns.run(() => this.searchTogether(planned, routesJob, { pairs, options })));
    return routeAt(routes, 0);
  }

  /** Counts a job's searches, and gives its answer. */
  answerOf<Answer>({ answer, tally }: Tallied<Answer>): Answer {
    for (const [method, count] of Object.entries(tally) as [MethodName, number][])
      this.tally[method] = (this.tally[method] ?? 0) + count;
    return answer;
  }

  private tryOnCaller<Answer>(
    { beforeWorkers }: Plan,
    question: (query: Query, attempts: Attempt[]) => Answer | undefined,
  ): Answer | undefined {
    if (this.attached || !beforeWorkers) return undefined;
    const query = (this.onCaller ??= new Query(this.graph));
    // The searches of the first question share one budget.
    const budget = Math.min(beforeWorkers.budget, this.firstPlan.beforeWorkers?.budget ?? Infinity);
    return this.answerOf({
      answer: question(query, [{ ...beforeWorkers, budget }]),
      tally: query.takeTally(),
    });
  }

  private async tryOnOneWorker<Task extends PlannedTask, Answer>(
    planned: Plan,
    job: Job<Task, Tallied<Answer | undefined>>,
    task: Omit<Task, 'attempts'>,
  ): Promise<Answer | undefined> {
    const attempts = planned.attempts.filter((attempt) => !takesAllWorkers(attempt));
    if (attempts.length === 0) return undefined;
    const budget = attempts.reduce((sum, attempt) => sum + attempt.budget, 0);
    const pool = await this.searchers(planned.reads, Math.min(budget, planned.arcsPerSearch));
    return this.answerOf(await pool.any(job, { attempts, ...task } as PlannedTask as Task));
  }

  private treeSearchers({ reads }: Plan): Promise<WorkerPool> {
    return this.searchers(reads, this.traits.arcs);
  }

  private async onAllWorkers<Task extends PlannedTask, Result>(
    planned: Plan,
    job: Job<Task, Result>,
    task: Omit<Task, 'attempts'>,
  ): Promise<Result[]> {
    const attempts = planned.attempts.filter(takesAllWorkers);
    const pool = await this.treeSearchers(planned);
    return pool.all(job, { attempts, all: true, ...task } as PlannedTask as Task);
  }

  private async searchTogether<Task extends PlannedTask, Answer>(
    planned: Plan,
    job: Job<Task, Tallied<Answer | undefined>>,
    task: Omit<Task, 'attempts'>,
  ): Promise<NonNullable<Answer>> {
    const [ofCoordinator] = await this.onAllWorkers(planned, job, task);
    const answer = this.answerOf(ofCoordinator);
    if (!answer) throw new Error('the last attempt of a plan gave up');
    return answer;
  }

  /** The workers must be gone before the mapping is. */
  async close(): Promise<void> {
    await this.unshared?.close();
    await this.pool?.close();
    if (!this.options.keepFile) unmap(this.file.mapping);
  }
}
