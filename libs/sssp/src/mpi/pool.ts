/** A team of MPI ranks. Rank 0 is the caller, and a member too; the others serve its jobs until it closes. */
import type { AnyJob, Job, WorkerPool } from '@eic/parallel';
import type { MpiCommunicator } from './communicator.js';

type Order = { job: string; input: unknown } | undefined;

/** Says why a job has failed, and gives the exit code. */
export type Report = (error: unknown) => number;

/** The others may be waiting for this rank in any call, so a failure can only end the whole run. */
async function perform(
  comm: MpiCommunicator,
  job: AnyJob | undefined,
  input: unknown,
  report: Report,
): Promise<unknown[]> {
  try {
    if (!job) throw new Error(`rank ${comm.rank} runs another version of eic`);
    return comm.share(await job.run(input as never, comm));
  } catch (error) {
    return comm.mpi.abort(report(error));
  }
}

export class MpiPool implements WorkerPool {
  readonly size: number;

  constructor(
    private readonly leader: MpiCommunicator,
    private readonly report: Report,
  ) {
    this.size = leader.size;
  }

  all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]> {
    this.leader.share<Order>({ job: job.name, input });
    return perform(this.leader, job, input, this.report) as Promise<Result[]>;
  }

  /** Only the leader is sure to be free. */
  async any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result> {
    return job.run(input, this.leader);
  }

  close(): Promise<void> {
    this.leader.share<Order>(undefined);
    return Promise.resolve();
  }
}

export async function serveLeader(
  comm: MpiCommunicator,
  jobs: readonly AnyJob[],
  report: Report,
): Promise<void> {
  for (let order: Order; (order = comm.share<Order>(undefined)[0]);) {
    const { job: name, input } = order;
    await perform(
      comm,
      jobs.find((job) => job.name === name),
      input,
      report,
    );
  }
}
