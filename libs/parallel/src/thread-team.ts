/**
 * A team of worker threads. The caller's thread is never a member: it must stay free to hear that a worker
 * has died, which a thread waiting at a barrier cannot.
 */
import { Worker } from 'node:worker_threads';
import { EicError } from '@eic/graph';
import type { Barrier } from './barrier.js';
import type { Job } from './job.js';
import { workerFailure } from './messages.js';
import type { Failure, Reply, Request, WorkerSetup } from './messages.js';
import type { Team } from './team.js';
import { allocateTeamMemory, barrierOf } from './thread-member.js';

/** Mail needs memory for every pair of members. */
export const MOST_THREADS = 128;

interface Seat {
  worker: Worker;
  waiting: Map<number, (reply: Reply) => void>;
}

export class ThreadTeam implements Team {
  private readonly seats: Seat[];
  private readonly barrier: Barrier;
  private nextId = 0;
  private lastJointJob: Promise<unknown> = Promise.resolve();
  /** Set once the team can run nothing more. */
  private ended?: Failure;

  /** `entry` is a module that calls `serve`. */
  constructor(
    readonly size: number,
    entry: string | URL,
  ) {
    const memory = allocateTeamMemory(size);
    this.barrier = barrierOf(memory);
    this.seats = Array.from({ length: size }, (_, rank) => this.start(entry, { rank, memory }));
  }

  all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]> {
    const results = this.lastJointJob.then(async () => {
      const replies = await Promise.all(this.seats.map((seat) => this.ask(seat, job.name, input, true)));
      const failures = replies.flatMap((reply) => reply.failure ?? []);
      if (failures.length === 0) return replies.map((reply) => reply.result as Result);
      if (!this.ended) this.barrier.mend();
      throw errorOf(failures.find((failure) => !failure.secondary) ?? failures[0]);
    });
    this.lastJointJob = results.catch(() => undefined);
    return results;
  }

  async any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result> {
    const seat = this.seats.reduce((best, other) => (other.waiting.size < best.waiting.size ? other : best));
    const { result, failure } = await this.ask(seat, job.name, input, false);
    if (failure) throw errorOf(failure);
    return result as Result;
  }

  async close(): Promise<void> {
    this.end(new EicError('WORKER_FAILED', 'the workers have been closed'));
    await Promise.all(this.seats.map((seat) => seat.worker.terminate()));
  }

  private start(entry: string | URL, setup: WorkerSetup): Seat {
    // The caller's flags (a loader, an inspector port, --eval) are not meant for our workers.
    const worker = new Worker(entry, { workerData: setup, execArgv: [] });
    const seat: Seat = { worker, waiting: new Map() };
    worker.on('message', (reply: Reply) => this.hear(seat, reply));
    worker.on('error', (error) => this.end(workerFailure(setup.rank, error)));
    worker.on('exit', (code) => this.end(workerFailure(setup.rank, `it stopped with exit code ${code}`)));
    worker.unref();
    return seat;
  }

  private ask(seat: Seat, job: string, input: unknown, together: boolean): Promise<Reply> {
    const request: Request = { id: this.nextId++, job, input, together };
    if (this.ended) return Promise.resolve({ id: request.id, failure: this.ended });
    return new Promise((resolve) => {
      seat.worker.postMessage(request);
      seat.waiting.set(request.id, resolve);
      seat.worker.ref();
    });
  }

  private hear(seat: Seat, reply: Reply): void {
    seat.waiting.get(reply.id)?.(reply);
    seat.waiting.delete(reply.id);
    // An idle team does not keep the process alive; a closing one must, until its threads are gone.
    if (seat.waiting.size === 0 && !this.ended) seat.worker.unref();
  }

  private end({ code, reason, details }: EicError): void {
    const failure = (this.ended ??= { code, reason, details, secondary: false });
    this.barrier.break();
    for (const seat of this.seats) for (const id of seat.waiting.keys()) this.hear(seat, { id, failure });
  }
}

function errorOf({ code, reason, details }: Failure): EicError {
  return new EicError(code, reason, details);
}
