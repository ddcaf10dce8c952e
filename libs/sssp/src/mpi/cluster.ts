/** This process as one rank of an MPI job. Nothing loads this module, or MPI, without --mpi. */
import { EicError } from '@eic/core';
import { MAX_RANKS } from '@eic/parallel';
import { MpiCommunicator } from './communicator.js';
import { RANK_JOBS } from './jobs.js';
import { MpiPool, serveLeader } from './pool.js';
import type { Report } from './pool.js';
import { MpiSession } from './session.js';
import { openShare, openedBy } from './share.js';
import { startOrAbort } from './start.js';

export class Cluster {
  readonly leads: boolean;
  private readonly pool: MpiPool;

  private constructor(
    private readonly rank: MpiCommunicator,
    private readonly report: Report,
  ) {
    this.leads = rank.rank === 0;
    this.pool = new MpiPool(rank, report);
  }

  /** `report` is told of a failure to start, or in the middle of a job, just before the whole run is ended. */
  static async join(report: Report): Promise<Cluster> {
    return new Cluster(new MpiCommunicator(await startOrAbort(report)), report);
  }

  /** Every rank opens its share. A failure is kept for the leader, which reports one for all. */
  async open(path: string, check: boolean): Promise<void> {
    const tooMany = new EicError('LIMIT_EXCEEDED', `eic runs on at most ${MAX_RANKS} ranks`);
    openedBy(
      this.rank,
      this.rank.size > MAX_RANKS
        ? tooMany
        : await openShare(this.rank, path, check).catch((error: Error) => error),
    );
  }

  /** For the leader, after `open`. */
  session(name: string): Promise<MpiSession> {
    return MpiSession.start(this.rank, this.pool, name);
  }

  /** The leader dismisses the others. They work for it until then. */
  async finish(): Promise<void> {
    if (this.leads) {
      await this.pool.close();
    } else {
      openedBy(this.rank, new EicError('BAD_USAGE', 'its arguments are wrong'));
      await serveLeader(this.rank, RANK_JOBS, this.report);
    }
    this.rank.mpi.finalize();
  }
}
