import { SerialCommunicator } from '@eic/graph';
import type { Job } from './job.js';
import { nextTurn } from './next-turn.js';
import { poolClosed } from './protocol.js';

/** Mailboxes take memory for every pair of workers. */
export const MAX_THREADS = 128;

/** The caller's view of its workers. */
export interface WorkerPool {
  readonly size: number;
  /** Runs a job on every worker at once; the workers may wait for each other. Results come by rank. */
  all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]>;
  /** Runs a job on the least busy worker. The job must not wait for the others. */
  any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result>;
  close(): Promise<void>;
}

/** Does the work on the calling thread, for jobs that take less time than starting a worker. */
export class InlinePool implements WorkerPool {
  readonly size = 1;
  private readonly comm = new SerialCommunicator();
  private closed = false;

  async all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]> {
    return [await this.any(job, input)];
  }

  async any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result> {
    await nextTurn();
    // The memory that a waiting job would read may have been unmapped since.
    if (this.closed) throw poolClosed();
    return job.run(input, this.comm);
  }

  close(): Promise<void> {
    this.closed = true;
    return Promise.resolve();
  }
}
