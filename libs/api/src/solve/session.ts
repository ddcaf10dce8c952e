/**
 * An open graph with its workers. It holds one result at a time, so each call must finish before the next.
 * Vertices are positions in vertex order.
 */
import { describeViolation } from '@eic/baselines';
import type { Violation } from '@eic/baselines';
import { checkChecksums, viewGraph } from '@eic/eicg';
import { EicError, idAt, inFile, quote } from '@eic/graph';
import type { Graph, Tree } from '@eic/graph';
import { unmap } from '@eic/io';
import type { Team } from '@eic/parallel';
import type { Route } from '@eic/queries';
import { startTeam } from '../teams.js';
import type { ThreadOptions } from '../teams.js';
import { searchOptionsOf } from './algorithms.js';
import type { SearchOptions } from './algorithms.js';
import { byPosition } from './batches.js';
import type { GraphFile } from './graph-file.js';
import { attachJob, routeJob, searchJob, summaryJob, verifyEdgesJob, verifyNoCycleJob } from './jobs.js';
import type { Outcome } from './jobs.js';
import { Result } from './result.js';
import { allocateWorkspace } from './searcher.js';
import { statsOf } from './stats.js';
import type { SearchStats } from './stats.js';
import { combineSummaries } from './summary.js';
import { findVertices, randomSources } from './vertices.js';

export interface SessionOptions extends ThreadOptions {
  /** Check the file's checksums. Default: true. */
  check?: boolean;
  /** About how many searches will follow. Many repay starting workers for a small graph. */
  searches?: number;
  /** Never search on the calling thread. */
  inBackground?: boolean;
  /** Closing leaves the file mapped, for another session. */
  keepFile?: boolean;
}

export interface Bounds {
  /** Search no further than this distance, inclusive. */
  limit?: number;
  /** Stop once these are settled. */
  targets?: readonly number[];
}

/** Less than this is searched sooner than workers start. */
const SMALL_FILE_BYTES = 16 << 20;

export class Session {
  private last?: Result;

  private constructor(
    private readonly file: GraphFile,
    private readonly options: SessionOptions,
    readonly team: Team,
    readonly graph: Graph,
    readonly tree: Tree,
  ) {}

  /** Takes the file over: closing the session, or failing to start it, unmaps the file. */
  static async start(file: GraphFile, options: SessionOptions = {}): Promise<Session> {
    const small = file.layout.fileBytes * (options.searches ?? 1) < SMALL_FILE_BYTES;
    const threads = options.threads ?? (small ? 1 : undefined);
    const team = startTeam('solve', { threads }, small && !options.inBackground);
    try {
      if (options.check ?? true) await checkChecksums(file, team);
      const graph = viewGraph(file);
      const workspace = allocateWorkspace(graph);
      await team.all(attachJob, { file, ...workspace });
      return new Session(file, options, team, graph, workspace.tree);
    } catch (error) {
      await release(file, team, options);
      throw inFile(file.name, error);
    }
  }

  get threads(): number {
    return this.team.size;
  }

  /** Of the last search. */
  get result(): Result {
    if (!this.last) throw new Error('no search has finished');
    return this.last;
  }

  find(ids: readonly string[]): number[] {
    return findVertices(this.graph, ids, this.file.name);
  }

  randomSources(count: number, seed: number): number[] {
    return randomSources(this.graph, count, seed, this.file.name);
  }

  /** One search, from all the sources at once. */
  async search(from: number | readonly number[], options: SearchOptions & Bounds = {}): Promise<SearchStats> {
    const { graph, team } = this;
    const sources = typeof from === 'number' ? [from] : from;
    const query = {
      sources: [...new Set(sources)].map((position) => graph.vertexAt[position]),
      limit: options.limit ?? Infinity,
      targets: options.targets && Int32Array.from(options.targets, (position) => graph.vertexAt[position]),
    };
    this.last = undefined;
    const outcome = (await team.all(searchJob, { query, options: searchOptionsOf(options) }))[0] as Outcome;
    const summary =
      outcome.local?.summary ?? combineSummaries((await team.all(summaryJob, undefined)).flat());
    this.last = new Result(this, query.sources, outcome.horizon, outcome.local?.rows);
    return statsOf(graph, sources, outcome, summary);
  }

  async route(from: number, to: number, options: SearchOptions = {}): Promise<Route> {
    const { graph, team } = this;
    this.last = undefined;
    const task = { from: graph.vertexAt[from], to: graph.vertexAt[to], options: searchOptionsOf(options) };
    return byPosition(graph, (await team.all(routeJob, task))[0] as Route);
  }

  /** Throws unless the last result is right. */
  async verify(): Promise<void> {
    const { team, result } = this;
    await result.fillTree();
    const claim = { sources: result.sources, horizon: result.horizon };
    const violation =
      (await team.all(verifyEdgesJob, claim)).find(Boolean) ?? (await team.any(verifyNoCycleJob, undefined));
    if (violation) throw wrongResult(this.graph, violation, this.file.name);
  }

  close(): Promise<void> {
    return release(this.file, this.team, this.options);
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
async function release(file: GraphFile, team: Team, { keepFile }: SessionOptions): Promise<void> {
  await team.close();
  if (!keepFile) unmap(file.mapping);
}
