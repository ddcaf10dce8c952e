/** Rank 0's view of a solver that is spread over ranks. */
import { EicError, badUsage, heaviestWeight, unpackError } from '@eic/graph';
import type { Counters, Graph, Observer, PackedError } from '@eic/graph';
import type { ByteWriter } from '@eic/io';
import type { Rank, Team } from '@eic/parallel';
import { formatRows, sliceRows } from '@eic/results';
import type { RowLayout } from '@eic/results';
import { searchOptionsOf } from '../solve/algorithms.js';
import type { SearchOptions } from '../solve/algorithms.js';
import { wrongResult } from '../solve/session.js';
import type { Solver } from '../solve/solver.js';
import { statsOf } from '../solve/stats.js';
import type { SearchStats } from '../solve/stats.js';
import { combineSummaries, overflow } from '../solve/summary.js';
import { findVertices, randomSources } from '../solve/vertices.js';
import { ROWS_PER_FETCH, checkJob, fetchJob, fetchedRows, openingJob, searchJob, verifyJob } from './jobs.js';
import type { RankStats } from './jobs.js';
import { shareOfRank } from './share.js';

export class RankSession implements Solver {
  readonly threads = 1;
  readonly result = {
    write: this.writeRows.bind(this),
    rows: (): never => {
      throw badUsage('under --mpi, no rank holds the whole result');
    },
  };
  private last = { source: 0, limit: Infinity };

  private constructor(
    private readonly leader: Rank,
    private readonly team: Team,
    readonly graph: Graph,
    private readonly name: string,
  ) {}

  /** Throws unless every rank has opened the same file, and found its share whole. */
  static async start(leader: Rank, team: Team, name: string): Promise<RankSession> {
    const fingerprints = await team.all(openingJob, undefined);
    throwFirstFault(fingerprints);
    const odd = fingerprints.findIndex((fingerprint) => fingerprint !== fingerprints[0]);
    if (odd >= 0) {
      throw new EicError('BAD_INPUT', `rank ${odd} sees a different file than rank 0`, {
        file: name,
        hint: 'Copy the same file to every host, or put it on a shared file system.',
      });
    }
    throwFirstFault(await team.all(checkJob, undefined));
    return new RankSession(leader, team, shareOfRank(leader).graph, name);
  }

  get ranks(): number {
    return this.team.size;
  }

  find(ids: readonly string[]): number[] {
    return findVertices(this.graph, ids, this.name);
  }

  randomSources(count: number, seed: number): number[] {
    return randomSources(this.graph, count, seed, this.name);
  }

  async search(
    from: number | readonly number[],
    options: SearchOptions & { limit?: number },
  ): Promise<SearchStats & { ranks: RankStats[] }> {
    const { network, vertexAt } = this.graph;
    const [position] = [from].flat();
    const { source, limit } = (this.last = { source: vertexAt[position], limit: options.limit ?? Infinity });
    const outcomes = await this.team.all(searchJob, { source, limit, options: searchOptionsOf(options) });
    const summary = combineSummaries(outcomes.map((outcome) => outcome.summary));
    if (source >= network.linkedCount) summary.reached = 1;
    if (limit === Infinity && summary.maxDistance + heaviestWeight(network) === Infinity) throw overflow();
    const timed = {
      ms: Math.max(...outcomes.map(({ ms }) => ms)),
      counters: outcomes[0].counters as Counters,
    };
    const ranks = outcomes.map(({ bytesSent, waitMs }) => ({ bytesSent, waitMs }));
    return { ...statsOf(this.graph, [position], timed, summary), ranks };
  }

  async verify(): Promise<void> {
    const violation = (await this.team.all(verifyJob, this.last)).find(Boolean);
    if (violation) throw wrongResult(this.graph, violation, this.name);
  }

  /** Fetches and writes a piece at a time, so this rank never holds the whole result. */
  private async writeRows(
    writer: ByteWriter,
    layout: RowLayout,
    _all?: unknown,
    { onProgress }: Observer = {},
  ): Promise<void> {
    const { ids } = this.graph;
    for (let begin = 0; begin < ids.count; begin += ROWS_PER_FETCH) {
      const end = Math.min(ids.count, begin + ROWS_PER_FETCH);
      await this.team.all(fetchJob, { begin, end, source: this.last.source });
      await writer.write(formatRows(ids, sliceRows(fetchedRows(this.leader), 0, end - begin), layout));
      onProgress?.({ phase: 'write', unit: 'rows', done: end, total: ids.count });
    }
  }
}

function throwFirstFault(outcomes: readonly (PackedError | number | undefined)[]): void {
  outcomes.forEach((outcome, rank) => {
    if (typeof outcome !== 'object') return;
    throw unpackError(rank > 0 ? { ...outcome, reason: `on rank ${rank}: ${outcome.reason}` } : outcome);
  });
}
