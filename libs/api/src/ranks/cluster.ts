/** This process as one rank of an MPI job. Nothing loads this module, or MPI, without --mpi. */
import { EicError } from '@eic/graph';
import { MOST_RANKS, Rank, RankTeam, serveLeader } from '@eic/parallel';
import type { Report } from '@eic/parallel';
import { RANK_JOBS } from './jobs.js';
import { RankSession } from './rank-session.js';
import { openShare, openedBy } from './share.js';
import { startOrAbort } from './start.js';

export class Cluster {
  readonly leads: boolean;
  private readonly team: RankTeam;

  private constructor(
    private readonly rank: Rank,
    private readonly report: Report,
  ) {
    this.leads = rank.rank === 0;
    this.team = new RankTeam(rank, report);
  }

  /** `report` is told of a failure to start, or in the middle of a job, just before the whole run is ended. */
  static async join(report: Report): Promise<Cluster> {
    return new Cluster(new Rank(await startOrAbort(report)), report);
  }

  /** Every rank opens its share. A failure is kept for the leader, which reports one for all. */
  async open(path: string, check: boolean): Promise<void> {
    const tooMany = new EicError('LIMIT_EXCEEDED', `eic runs on at most ${MOST_RANKS} ranks`);
    openedBy(
      this.rank,
      this.rank.size > MOST_RANKS
        ? tooMany
        : await openShare(this.rank, path, check).catch((error: Error) => error),
    );
  }

  /** For the leader, after `open`. */
  session(name: string): Promise<RankSession> {
    return RankSession.start(this.rank, this.team, name);
  }

  /** The leader dismisses the others. They work for it until then. */
  async finish(): Promise<void> {
    if (this.leads) {
      await this.team.close();
    } else {
      openedBy(this.rank, new EicError('BAD_USAGE', 'its arguments are wrong'));
      await serveLeader(this.rank, RANK_JOBS, this.report);
    }
    this.rank.mpi.finalize();
  }
}
