/** This process as one rank of an MPI job. Nothing loads this module, or MPI, without --mpi. */
import { EicError } from '@eic/graph';
import { launchedRanks, mpiLibraries, startMpi } from '@eic/native';
import { MOST_RANKS, Rank, RankTeam, serveLeader } from '@eic/parallel';
import type { Report } from '@eic/parallel';
import { RANK_JOBS } from './jobs.js';
import { RankSession } from './rank-session.js';
import { openShare, openedBy } from './share.js';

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

  /** `report` is told of a failure in the middle of a job, just before the whole run is ended. */
  static join(report: Report): Cluster {
    const mpi = startMpi();
    if (!mpi) {
      throw new EicError(
        'IO_FAILURE',
        `--mpi needs an MPI library, and none loads (tried ${mpiLibraries().join(', ')})`,
        {
          hint: 'Install MPICH or Open MPI (on Debian: mpich or openmpi-bin), or name the library in EIC_MPI_LIBRARY.',
        },
      );
    }
    if (mpi.size !== (launchedRanks() ?? mpi.size)) {
      mpi.finalize();
      throw new EicError(
        'BAD_USAGE',
        'the MPI library does not belong to the launcher, so each rank would run alone',
        {
          hint: "Use that library's own mpiexec, or name the launcher's library in EIC_MPI_LIBRARY.",
        },
      );
    }
    return new Cluster(new Rank(mpi), report);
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
