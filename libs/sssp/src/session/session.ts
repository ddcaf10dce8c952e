/** An open graph with its workers. It holds one result at a time, so each call must finish before the next. */
import { EicError, idAt, inFile, quote, stepsWithin, toVertex } from '@eic/core';
import type { Graph, Observer, Position, Tree } from '@eic/core';
import { checkChecksums, hasPartialHierarchy, viewGraph } from '@eic/eicg';
import type { GraphFile } from '@eic/eicg';
import type { PreparedGraph } from '@eic/hierarchy';
import { unmap } from '@eic/io';
import { startPool } from '@eic/parallel';
import type { ThreadOptions, WorkerPool } from '@eic/parallel';
import { describeViolation } from '../verify/verify.js';
import type { Violation } from '../verify/verify.js';
import { allocateSearchMemory } from './full-search.js';
import { attachJob, routeJob, searchJob, summaryJob, verifyEdgesJob, verifyNoCycleJob } from './jobs.js';
import type { SearchOutcome } from './jobs.js';
import type { SearchOptions } from './options.js';
import { SearchResult } from './result.js';
import { routeAt } from './routes.js';
import type { RouteRows } from './routes.js';
import { computeStats } from './stats.js';
import type { SearchStats } from './stats.js';
import { combineSummaries } from './summary.js';
import { findVertices, randomSources } from './vertices.js';

export interface SessionOptions extends ThreadOptions, Pick<Observer, 'onNotice'> {
  /** Check the file's checksums. Default: true. */
  check?: boolean;
  /** About how many searches will follow. Many repay starting workers for a small graph. */
  searches?: number;
  /** Never search on the calling thread. */
  inBackground?: boolean;
  /** Closing leaves the file mapped, for another session. */
  keepFile?: boolean;
}

export interface SearchRequest extends SearchOptions {
  /** Stop once these are settled. */
  targets?: readonly Position[];
}

/** Less than this is searched sooner than workers start. */
const SMALL_FILE_BYTES = 16 << 20;

export class Session {
  private last?: SearchResult;

  private constructor(
    private readonly file: GraphFile,
    private readonly options: SessionOptions,
    readonly pool: WorkerPool,
    readonly graph: PreparedGraph,
    readonly tree: Tree,
  ) {}

  /** Takes the file over: closing the session, or failing to start it, unmaps the file. */
  static async start(file: GraphFile, options: SessionOptions = {}): Promise<Session> {
    const small = file.layout.fileBytes * (options.searches ?? 1) < SMALL_FILE_BYTES;
    const threads = options.threads ?? (small ? 1 : undefined);
    const pool = startPool('solve', { threads }, small && !options.inBackground);
    try {
      if (options.check ?? true) await checkChecksums(file, pool);
      const graph = viewGraph(file);
      if (hasPartialHierarchy(file))
        options.onNotice?.(
          'an earlier eic converted this road graph: convert it anew for much faster queries',
        );
      const memory = allocateSearchMemory(graph, pool.size);
      await pool.all(attachJob, { file, ...memory });
      return new Session(file, options, pool, graph, memory.tree);
    } catch (error) {
      await release(file, pool, options);
      throw inFile(file.name, error);
    }
  }

  get threads(): number {
    return this.pool.size;
  }

  /** Of the last search. */
  get result(): SearchResult {
    if (!this.last) throw new Error('no search has finished');
    return this.last;
  }

  find(ids: readonly string[]): Position[] {
    return findVertices(this.graph, ids, this.file.name);
  }

  randomSources(count: number, seed: number): Position[] {
    return randomSources(this.graph, count, seed, this.file.name);
  }

  /** One search, from all the sources at once. */
  async search(
    from: Position | readonly Position[],
    { targets, ...options }: SearchRequest = {},
  ): Promise<SearchStats> {
    const { graph, pool } = this;
    const sources = typeof from === 'number' ? [from] : from;
    const query = {
      sources: [...new Set(sources)].map((position) => toVertex(graph, position)),
      limit: stepsWithin(options.limit ?? Infinity, graph.csr.quantum),
      targets: targets && Int32Array.from(targets, (position) => toVertex(graph, position)),
    };
    this.last = undefined;
    const outcome = (await pool.all(searchJob, { query, options }))[0] as SearchOutcome;
    const summary =
      outcome.local?.summary ?? combineSummaries((await pool.all(summaryJob, undefined)).flat());
    this.last = new SearchResult(this, query.sources, outcome.horizon, outcome.local?.rows);
    return computeStats(graph, sources, outcome, summary);
  }

  async route(from: Position, to: Position, options: SearchOptions = {}): Promise<RouteRows> {
    const { graph, pool } = this;
    this.last = undefined;
    const pairs = Int32Array.of(toVertex(graph, from), toVertex(graph, to));
    return routeAt((await pool.all(routeJob, { pairs, options }))[0], 0);
  }

  /** Throws unless the last result is right. */
  async verify(): Promise<void> {
    const { pool, result } = this;
    await result.fillTree();
    const claim = { sources: result.sources, horizon: result.horizon };
    const violation =
      (await pool.all(verifyEdgesJob, claim)).find(Boolean) ?? (await pool.any(verifyNoCycleJob, undefined));
    if (violation) throw wrongResult(this.graph, violation, this.file.name);
  }

  close(): Promise<void> {
    return release(this.file, this.pool, this.options);
  }
}

export function wrongResult({ ids, positionOf }: Graph, violation: Violation, file: string): EicError {
  const fault = describeViolation(violation, (vertex) => quote(idAt(ids, positionOf[vertex])));
  return new EicError('VERIFY_FAILED', `the result is wrong: ${fault}`, {
    file,
    hint: 'Convert the graph anew. If that does not help, please report it.',
  });
}

/** The workers must be gone before the mapping is. */
async function release(file: GraphFile, pool: WorkerPool, { keepFile }: SessionOptions): Promise<void> {
  await pool.close();
  if (!keepFile) unmap(file.mapping);
}
