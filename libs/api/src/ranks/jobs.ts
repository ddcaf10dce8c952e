/** What the ranks of a solver do together. */
import type { Violation } from '@eic/baselines';
import { EicError, packError } from '@eic/graph';
import type { Counters, PackedError } from '@eic/graph';
import { askerOf, defineJob } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { cutBeyond, goalOf } from '@eic/queries';
import { NOBODY, allocateRows } from '@eic/results';
import type { Rows } from '@eic/results';
import type { SearchOptions } from '../solve/algorithms.js';
import { NOTHING_REACHED, combineSummaries, summarize } from '../solve/summary.js';
import type { Summary } from '../solve/summary.js';
import { engineOptions } from '../solve/whole.js';
import { openedBy, shareOfRank } from './share.js';
import { verifyShare } from './verify.js';

/** Returned instead of thrown, so that the leader can report one for all ranks. */
function faultOf(error: Error): PackedError {
  return packError(error instanceof EicError ? error : new EicError('WORKER_FAILED', error.message));
}

/** Gives the file's fingerprint. */
export const openingJob = defineJob('opening', (_: undefined, member): number | PackedError => {
  const opened = openedBy(member);
  return opened instanceof Error ? faultOf(opened) : opened.fingerprint;
});

export const checkJob = defineJob('check', (_: undefined, member): PackedError | undefined => {
  try {
    shareOfRank(member).checkArcs();
    return undefined;
  } catch (error) {
    return faultOf(error as Error);
  }
});

/** What a search has cost one rank. Waiting is the time inside MPI. */
export interface RankStats {
  bytesSent: number;
  waitMs: number;
}

export interface RankOutcome extends RankStats {
  ms: number;
  /** The leader's. */
  counters?: Counters;
  summary: Summary;
}

export const searchJob = defineJob(
  'search',
  (
    { source, limit, options }: { source: number; limit: number; options: SearchOptions },
    member,
  ): RankOutcome => {
    const { rank, graph, engine } = shareOfRank(member);
    const { distances } = engine.tree;
    member.barrier();
    const before = { ms: performance.now(), bytes: rank.traffic.bytes, waited: rank.mpi.waited.ms };
    const goal = goalOf(graph.network, { sources: [source], limit }, distances);
    const counters = engine.search(source, engineOptions(graph, goal, options));
    if (limit < Infinity) for (const run of engine.runs) cutBeyond(limit, distances.subarray(...run));
    return {
      ms: performance.now() - before.ms,
      bytesSent: rank.traffic.bytes - before.bytes,
      waitMs: rank.mpi.waited.ms - before.waited,
      counters,
      summary: combineSummaries([
        NOTHING_REACHED,
        ...engine.runs.map((run) => summarize(graph.network, distances, ...run)),
      ]),
    };
  },
);

export const verifyJob = defineJob(
  'verify',
  ({ source, limit }: { source: number; limit: number }, member): Violation | undefined =>
    verifyShare(shareOfRank(member), source, limit),
);

/** The leader fetches some rows from their owners, into `fetchedRows`. */
export const fetchJob = defineJob(
  'fetch',
  ({ begin, end, source }: { begin: number; end: number; source: number }, member): void => {
    const { rank, graph, engine } = shareOfRank(member);
    const { distances, parents } = engine.tree;
    const { ints, floats } = rank.mail;
    const rows = rank.rank === 0 ? fetchedRows(member) : allocateRows(0, false);
    const answer = (first: number, last: number): void => {
      for (let slot = first; slot < last; slot++) {
        floats[2 * slot + 1] = distances[ints[4 * slot]];
        ints[4 * slot] = parents[ints[4 * slot]];
      }
    };
    const take = (first: number, last: number): void => {
      for (let slot = first; slot < last; slot++) {
        const row = ints[4 * slot + 1];
        rows.distances[row] = floats[2 * slot + 1];
        rows.parents[row] = floats[2 * slot + 1] < Infinity ? graph.positionOf[ints[4 * slot]] : NOBODY;
      }
    };
    const { request, finish } = askerOf(rank, engine.owners, answer, take);
    for (let row = 0; rank.rank === 0 && row < end - begin; row++) {
      const vertex = graph.vertexAt[begin + row];
      rows.positions[row] = begin + row;
      rows.distances[row] = vertex === source ? 0 : Infinity;
      rows.parents[row] = vertex === source ? begin + row : NOBODY;
      if (vertex < graph.network.linkedCount) request(vertex, row, 0);
    }
    finish();
  },
);

export const ROWS_PER_FETCH = 1 << 15;

export function fetchedRows(member: Member): Rows {
  return member.keep('rows', () => allocateRows(ROWS_PER_FETCH, false));
}

export const RANK_JOBS = [openingJob, checkJob, searchJob, verifyJob, fetchJob];
