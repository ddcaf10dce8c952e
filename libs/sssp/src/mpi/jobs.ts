/** What the ranks of a solver do together. */
import { EicError, packError } from '@eic/core';
import type { Counters, PackedError } from '@eic/core';
import { defineJob } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import { NO_VERTEX, allocateRows } from '@eic/writers';
import type { ResultRows } from '@eic/writers';
import { cutBeyond, goalOf } from '../queries/goal.js';
import { engineOptions } from '../session/full-search.js';
import type { SearchOptions } from '../session/options.js';
import { NOTHING_REACHED, combineSummaries, summarize } from '../session/summary.js';
import type { Summary } from '../session/summary.js';
import type { Violation } from '../verify/verify.js';
import { createRequestChannel } from './request-channel.js';
import { openedBy, shareOfRank } from './share.js';
import { verifyShare } from './verify.js';

/** Returned instead of thrown, so that the leader can report one for all ranks. */
function faultOf(error: Error): PackedError {
  return packError(error instanceof EicError ? error : new EicError('WORKER_FAILED', error.message));
}

/** Gives the file's fingerprint. */
export const openingJob = defineJob('opening', (_: undefined, comm): number | PackedError => {
  const opened = openedBy(comm);
  return opened instanceof Error ? faultOf(opened) : opened.fingerprint;
});

export const checkJob = defineJob('check', (_: undefined, comm): PackedError | undefined => {
  try {
    shareOfRank(comm).checkArcs();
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

export const mpiSearchJob = defineJob(
  'search',
  (
    { source, limit, options }: { source: number; limit: number; options: SearchOptions },
    comm,
  ): RankOutcome => {
    const { rank, graph, engine } = shareOfRank(comm);
    const { distances } = engine.tree;
    comm.barrier();
    const before = { ms: performance.now(), bytes: rank.traffic.bytes, waited: rank.mpi.waited.ms };
    const goal = goalOf(graph.csr, { sources: [source], limit }, distances);
    const counters = engine.search(source, engineOptions(graph, goal, options));
    if (limit < Infinity) for (const run of engine.runs) cutBeyond(limit, distances.subarray(...run));
    return {
      ms: performance.now() - before.ms,
      bytesSent: rank.traffic.bytes - before.bytes,
      waitMs: rank.mpi.waited.ms - before.waited,
      counters,
      summary: combineSummaries([
        NOTHING_REACHED,
        ...engine.runs.map((run) => summarize(graph.csr, distances, ...run)),
      ]),
    };
  },
);

export const verifyJob = defineJob(
  'verify',
  ({ source, limit }: { source: number; limit: number }, comm): Violation | undefined =>
    verifyShare(shareOfRank(comm), source, limit),
);

/** The leader fetches some rows from their owners, into `fetchedRows`. */
export const fetchJob = defineJob(
  'fetch',
  ({ begin, end, source }: { begin: number; end: number; source: number }, comm): void => {
    const { rank, graph, engine } = shareOfRank(comm);
    const { distances, parents } = engine.tree;
    const { ints, floats } = rank.mailboxes;
    const rows = rank.rank === 0 ? fetchedRows(comm) : allocateRows(0, false);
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
        rows.parents[row] = floats[2 * slot + 1] < Infinity ? graph.positionOf[ints[4 * slot]] : NO_VERTEX;
      }
    };
    const { request, finish } = createRequestChannel(rank, engine.owners, answer, take);
    for (let row = 0; rank.rank === 0 && row < end - begin; row++) {
      const vertex = graph.vertexAt[begin + row];
      rows.positions[row] = begin + row;
      rows.distances[row] = vertex === source ? 0 : Infinity;
      rows.parents[row] = vertex === source ? begin + row : NO_VERTEX;
      if (vertex < graph.csr.nonIsolatedCount) request(vertex, row, 0);
    }
    finish();
  },
);

export const ROWS_PER_FETCH = 1 << 15;

export function fetchedRows(comm: Communicator): ResultRows {
  return comm.keep('rows', () => allocateRows(ROWS_PER_FETCH, false));
}

export const RANK_JOBS = [openingJob, checkJob, mpiSearchJob, verifyJob, fetchJob];
