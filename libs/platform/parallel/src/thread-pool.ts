/**
 * A pool of worker threads. The caller's thread is never one of them: it must stay free to hear that a worker
 * has died, which a thread waiting at a barrier cannot.
 */

import {
  counted,
  givenKnobs,
  installAllocator,
  installKernelLoader,
  option,
  packError,
  unpackError,
} from '@eic/graph';
import type { EicError } from '@eic/graph';
import { GuardedWorker, SHARED_ALLOCATOR, loadKernel, roomUnder } from '@eic/native';
import type { Barrier } from './barrier.js';
import type { Job } from './job.js';
import type { WorkerPool } from './pool.js';
import { poolClosed, workerFailure } from './protocol.js';
import type { JobFailure, JobReply, JobRequest, WorkerSetup } from './protocol.js';
import { requireMemory } from './shortage.js';
import { allocatePoolMemory, createBarrier } from './thread-communicator.js';

installAllocator(SHARED_ALLOCATOR);
installKernelLoader(loadKernel);

/** Room for a worker's compiled code under a cap on addresses. By default V8 reserves half a GiB of them. */
const CODE_RANGE_MIB = 32;
/** What a worker takes to start: its code, its stack, its heap and an arena of malloc's. After Node 24, V8 reserves more. */
const WORKER_BYTES = { addresses: (parseInt(process.versions.node) > 24 ? 460 : 160) << 20, data: 48 << 20 };

interface WorkerHandle {
  worker: GuardedWorker;
  waiting: Map<number, (reply: JobReply) => void>;
}

export class ThreadPool implements WorkerPool {
  private readonly handles: WorkerHandle[];
  private readonly barrier: Barrier;
  private nextId = 0;
  private lastCollective: Promise<unknown> = Promise.resolve();
  /** Set once the pool can run nothing more. It resolves when every worker is gone. */
  private ended?: Promise<JobFailure>;

  /** `entry` is a module that calls `serve`. */
  constructor(
    readonly size: number,
    entry: string | URL,
  ) {
    // A worker that cannot have this much aborts the whole process.
    for (const cap of ['addresses', 'data'] as const)
      requireMemory(
        counted(size, 'worker'),
        size * WORKER_BYTES[cap],
        roomUnder(cap),
        `Raise the ulimit, or use fewer ${option('threads')}.`,
      );
    const memory = allocatePoolMemory(size);
    this.barrier = createBarrier(memory);
    this.handles = Array.from({ length: size }, (_, rank) => this.start(entry, { rank, memory }));
  }

  all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]> {
    const results = this.lastCollective.then(async () => {
      const replies = await Promise.all(
        this.handles.map((handle) => this.submit(handle, job.name, input, true)),
      );
      const failures = replies.flatMap((reply) => reply.failure ?? []);
      if (failures.length === 0) return replies.map((reply) => reply.result as Result);
      if (!this.ended) this.barrier.reset();
      throw unpackError(failures.find((failure) => !failure.secondary) ?? failures[0]);
    });
    this.lastCollective = results.catch(() => undefined);
    return results;
  }

  async any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result> {
    const handle = this.handles.reduce((best, other) =>
      other.waiting.size < best.waiting.size ? other : best,
    );
    const { result, failure } = await this.submit(handle, job.name, input, false);
    if (failure) throw unpackError(failure);
    return result as Result;
  }

  async close(): Promise<void> {
    await this.end(poolClosed());
  }

  private start(entry: string | URL, setup: WorkerSetup): WorkerHandle {
    const worker = new GuardedWorker(entry, {
      workerData: setup,
      resourceLimits: roomUnder('addresses') < Infinity ? { codeRangeSizeMb: CODE_RANGE_MIB } : undefined,
    });
    const handle: WorkerHandle = { worker, waiting: new Map() };
    worker.on('message', (reply: JobReply) => this.receiveReply(handle, reply));
    worker.on('error', (error) => void this.end(workerFailure(setup.rank, error)));
    worker.on(
      'exit',
      (code) => void this.end(workerFailure(setup.rank, `it stopped with exit code ${code}`)),
    );
    worker.unref();
    return handle;
  }

  private submit(handle: WorkerHandle, job: string, input: unknown, collective: boolean): Promise<JobReply> {
    const request: JobRequest = { id: this.nextId++, job, input, collective, knobs: givenKnobs() };
    if (this.ended) return this.ended.then((failure) => ({ id: request.id, failure }));
    return new Promise((resolve) => {
      handle.worker.postMessage(request);
      handle.waiting.set(request.id, resolve);
      handle.worker.ref();
    });
  }

  private receiveReply(handle: WorkerHandle, reply: JobReply): void {
    handle.waiting.get(reply.id)?.(reply);
    handle.waiting.delete(reply.id);
    // An idle pool does not keep the process alive; a closing one must, until its threads are gone.
    if (handle.waiting.size === 0 && !this.ended) handle.worker.unref();
  }

  private end(cause: EicError): Promise<JobFailure> {
    return (this.ended ??= this.stop({ ...packError(cause), secondary: false }));
  }

  /** Callers hear of the failure last: they will close files and unmap memory that a live worker still uses. */
  private async stop(failure: JobFailure): Promise<JobFailure> {
    this.barrier.break();
    await Promise.all(this.handles.map((handle) => handle.worker.terminate()));
    for (const handle of this.handles)
      for (const id of handle.waiting.keys()) this.receiveReply(handle, { id, failure });
    return failure;
  }
}
