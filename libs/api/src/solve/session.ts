/** An open graph with its workers. It holds one result at a time, so each call must finish before the next. */
import { describeViolation } from '@eic/baselines';
import { checkChecksums, viewGraph } from '@eic/eicg';
import { EicError, Random, degreeOf, findIds, idAt, inFile, quote } from '@eic/graph';
import type { Counters, Graph, Observer, Tree } from '@eic/graph';
import { unmap } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import { allocateHot } from '@eic/native';
import { inOrder, laneCount } from '@eic/parallel';
import type { Team } from '@eic/parallel';
import type { RowFormat, RowRange } from '@eic/results';
import { allocateMarks } from '@eic/search';
import { startTeam } from '../teams.js';
import type { ThreadOptions } from '../teams.js';
import { searchOptionsOf } from './algorithms.js';
import type { SearchOptions } from './algorithms.js';
import type { GraphFile } from './graph-file.js';
import { attachJob, rowsJob, searchJob, summaryJob, verifyEdgesJob, verifyNoCycleJob } from './jobs.js';
import type { TimedCounters } from './jobs.js';
import { combineSummaries } from './summary.js';

export interface SessionOptions extends ThreadOptions {
  /** Check the file's checksums. Default: true. */
  check?: boolean;
}

export interface SearchStats {
  source: string;
  ms: number;
  reached: number;
  distanceSum: number;
  maxDistance: number;
  /** Extensions for each reached vertex that is no leaf. */
  nFrontier: number;
  /** Synchronizations, over log2 of the vertices that have an edge. */
  nSync: number;
  /** Traversals for each reached vertex. */
  nTrav: number;
  /** Graph500's TEPS: the edges of what was reached, for each second. */
  teps: number;
  counters: Counters;
}

/** Less than this is searched sooner than workers start. */
const SMALL_FILE_BYTES = 16 << 20;
const ROWS_PER_TASK = 1 << 16;

export class Session {
  readonly graph: Graph;
  readonly tree: Tree;
  /** The position of the last search's source. */
  private source = 0;

  private constructor(
    private readonly file: GraphFile,
    private readonly team: Team,
  ) {
    this.graph = viewGraph(file);
    const { vertexCount } = this.graph.network;
    this.tree = {
      distances: allocateHot(Float64Array, vertexCount),
      parents: allocateHot(Int32Array, vertexCount),
    };
  }

  /** Takes the file over: closing the session, or failing to start it, unmaps the file. */
  static async start(file: GraphFile, options: SessionOptions = {}): Promise<Session> {
    const team = startTeam('solve', options, file.layout.fileBytes < SMALL_FILE_BYTES);
    try {
      if (options.check ?? true) await checkChecksums(file, team);
      const session = new Session(file, team);
      await team.all(attachJob, {
        file,
        tree: session.tree,
        marks: allocateMarks(session.graph.network.linkedCount),
      });
      return session;
    } catch (error) {
      await release(file, team);
      throw inFile(file.name, error);
    }
  }

  get threads(): number {
    return this.team.size;
  }

  /** The position of each id in vertex order. */
  find(ids: readonly string[]): number[] {
    const positions = findIds(this.graph.ids, ids);
    if (!positions.includes(-1)) return positions;
    throw new EicError('UNKNOWN_VERTEX', `the graph has no vertex ${quote(ids[positions.indexOf(-1)])}`, {
      file: this.file.name,
      hint: `Ids are the input's own; the first is ${quote(idAt(this.graph.ids, 0))}.`,
    });
  }

  /** Positions of vertices that have an edge, all different as long as there are enough. */
  randomSources(count: number, seed: number): number[] {
    const { network, vertexAt } = this.graph;
    if (network.linkedCount === 0)
      throw new EicError('BAD_USAGE', 'no vertex has an edge', { file: this.file.name });
    const random = new Random(seed);
    const sources: number[] = [];
    for (const used = new Set<number>(); sources.length < count;) {
      if (used.size === network.linkedCount) used.clear();
      const position = random.below(network.vertexCount);
      if (used.has(position) || degreeOf(network, vertexAt[position]) === 0) continue;
      used.add(position);
      sources.push(position);
    }
    return sources;
  }

  async search(position: number, options: SearchOptions = {}): Promise<SearchStats> {
    const { network, ids, vertexAt } = this.graph;
    const source = vertexAt[position];
    this.source = position;
    const [leader] = await this.team.all(searchJob, { source, ...searchOptionsOf(options) });
    const { ms, ...counters } = leader as TimedCounters;
    const { leaves, arcs, ...summary } = combineSummaries(
      (await this.team.all(summaryJob, undefined)).flat(),
    );
    const extendable = summary.reached - leaves + Number(degreeOf(network, source) === 1);
    return {
      source: idAt(ids, position),
      ms,
      ...summary,
      nFrontier: counters.extensions / extendable,
      nSync: counters.synchronizations / Math.log2(Math.max(2, network.linkedCount)),
      nTrav: counters.traversals / summary.reached,
      teps: arcs / 2 / (ms / 1000),
      counters,
    };
  }

  /** Throws unless the last result is right. */
  async verify(): Promise<void> {
    const { ids, vertexAt, positionOf } = this.graph;
    const source = vertexAt[this.source];
    const violation =
      (await this.team.all(verifyEdgesJob, source)).find(Boolean) ??
      (await this.team.any(verifyNoCycleJob, source));
    if (!violation) return;
    const fault = describeViolation(violation, (vertex) => quote(idAt(ids, positionOf[vertex])));
    throw new EicError('VERIFY_FAILED', `the result is wrong: ${fault}`, {
      file: this.file.name,
      hint: 'Convert the graph anew. If that does not help, please report it.',
    });
  }

  /** Writes the last result's rows, formatted on the workers while earlier ones are being written. */
  async writeRows(
    writer: ByteWriter,
    { format, withSource }: { format: RowFormat; withSource: boolean },
    { onProgress }: Observer = {},
  ): Promise<void> {
    const total = this.graph.network.vertexCount;
    const source = withSource ? this.source : undefined;
    const buffers: Uint8Array[] = Array.from({ length: laneCount(this.team) }, () => new Uint8Array(0));
    await inOrder<RowRange & { lane: number }, Uint8Array>(buffers.length, {
      prepare(lane, index) {
        const begin = index * ROWS_PER_TASK;
        const end = Math.min(total, begin + ROWS_PER_TASK);
        return begin < total ? { format, begin, end, source, lane, buffer: buffers[lane] } : undefined;
      },
      run: (range) => this.team.any(rowsJob, range),
      async consume(bytes, { lane, end }) {
        buffers[lane] = new Uint8Array(bytes.buffer);
        await writer.write(bytes);
        onProgress?.({ phase: 'write', unit: 'rows', done: end, total });
      },
    });
  }

  close(): Promise<void> {
    return release(this.file, this.team);
  }
}

/** The workers must be gone before the mapping is. */
async function release(file: GraphFile, team: Team): Promise<void> {
  await team.close();
  unmap(file.mapping);
}
