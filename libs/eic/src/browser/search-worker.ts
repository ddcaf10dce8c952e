/** A pool of one Web Worker with its own copy of the graph. It starts with the first long search. */
import { aborted, installKernelLoader, isStopped, throwIfStopped, unpackError } from '@eic/graph';
import type { Observer, PackedError } from '@eic/graph';
import { poolClosed } from '@eic/parallel';
import type { Job, WorkerPool } from '@eic/parallel';
import { Turns, adoptLabelsJob } from '@eic/runtime';
import type { GraphFile } from '@eic/runtime';
import { copyPieceJob } from './copy-jobs.js';
import { WebWorker, withoutWorkers } from './web-worker.js';

const PIECE_BYTES = 8 << 20;
/** A worker cannot see that its task was stopped. If it is still at it so much later, it is replaced. */
const GRACE_MS = 100;

/** The fields that all tasks of a call share. They can hold many megabytes, so a worker gets each only once in a row. */
const SHARED_FIELDS = ['setup', 'options'];

type Stoppable = { stop?: Int32Array; options?: { stop?: Int32Array } };

export class SearchWorker implements WorkerPool {
  readonly size = 1;
  private readonly turns = new Turns();
  private worker?: WebWorker;
  /** No worker could start, or hold the graph. */
  private isUnavailable = false;
  private isClosed = false;
  /** A worker that replaces another needs them too. */
  private labels?: Fields;
  /** The shared fields of the worker's last task. */
  private sent = new WeakSet<object>();

  /** `fallback` runs jobs on the calling thread. */
  constructor(
    private readonly file: GraphFile,
    private readonly fallback: WorkerPool,
    private readonly observer: Observer,
  ) {}

  async all<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result[]> {
    return [await this.any(job, input)];
  }

  any<Input, Result>(job: Job<Input, Result>, input: Input): Promise<Result> {
    const stop = (input as Stoppable).stop ?? (input as Stoppable).options?.stop;
    return this.turns.run(async () => {
      throwIfStopped(stop);
      const worker = (this.worker ??= await this.start());
      if (job.name === adoptLabelsJob.name) this.labels = input as Fields;
      return worker ? this.runUnlessStopped(worker, job, input, stop) : this.fallback.any(job, input);
    });
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.worker?.end(poolClosed());
    this.worker = undefined;
    return Promise.resolve();
  }

  private async runUnlessStopped<Input, Result>(
    worker: WebWorker,
    job: Job<Input, Result>,
    input: Input,
    stop?: Int32Array,
  ): Promise<Result> {
    let wasStopped = false;
    const watch =
      stop &&
      setInterval(() => {
        if (wasStopped) worker.end(aborted());
        wasStopped = isStopped(stop);
      }, GRACE_MS);
    const replying = replyOf(worker, this.requestFor(job.name, input as Fields)).finally(() =>
      clearInterval(watch),
    );
    return resultOf<Result>(
      await replying.catch((error: unknown) => {
        // The worker is gone, or cannot be trusted.
        worker.end();
        this.worker = undefined;
        throw error;
      }),
    );
  }

  private requestFor(job: string, input: Fields): JobRequest {
    const repeated = SHARED_FIELDS.filter((field) => this.sent.has(input[field] as object));
    this.sent = new WeakSet(SHARED_FIELDS.flatMap((field) => input[field] ?? []));
    const rest = { ...input };
    for (const field of repeated) rest[field] = undefined;
    return { job, input: rest, repeated };
  }

  private async start(): Promise<WebWorker | undefined> {
    if (this.isClosed) throw poolClosed();
    if (this.isUnavailable) return undefined;
    this.sent = new WeakSet();
    // A page that has its graph must go on answering when the network is gone.
    const source = await import('#source/search').catch(() => undefined);
    const worker = source && (await WebWorker.start(source.default));
    let reason = source
      ? withoutWorkers('a long search')
      : "the Web Worker's code cannot be fetched, so a long search holds up this thread";
    try {
      if (worker) await this.copyGraphTo(worker);
      if (worker && !this.isClosed) return worker;
    } catch {
      reason = 'a Web Worker has no memory for its copy of the graph, so a long search holds up this thread';
    }
    worker?.end();
    if (this.isClosed) throw poolClosed();
    // Brief searches gain too little from vector kernels for every page to load them.
    const kernels = await import('./kernels.js').catch(() => undefined);
    if (kernels) installKernelLoader(kernels.loadEmbeddedKernel);
    this.isUnavailable = true;
    this.observer.onNotice?.(reason);
    return undefined;
  }

  private async copyGraphTo(worker: WebWorker): Promise<void> {
    const { bytes, layout } = this.file;
    for (let offset = 0; offset < layout.fileBytes; offset += PIECE_BYTES) {
      const piece = bytes.view(Uint8Array, offset, Math.min(PIECE_BYTES, layout.fileBytes - offset)).slice();
      resultOf(
        await replyOf(worker, { job: copyPieceJob.name, input: { piece, offset, layout } }, [piece.buffer]),
      );
    }
    if (this.labels) resultOf(await replyOf(worker, { job: adoptLabelsJob.name, input: this.labels }));
  }
}

export type Fields = Record<string, unknown>;

export interface JobRequest {
  job: string;
  input: Fields;
  /** The fields of the input that are left out, since the last request had the same. */
  repeated?: string[];
}

interface Reply {
  result?: unknown;
  failure?: PackedError;
}

async function replyOf(worker: WebWorker, request: JobRequest, transfer?: unknown[]): Promise<Reply> {
  let reply: Reply = {};
  await worker.ask(request, (said: Reply) => (reply = said), transfer);
  return reply;
}

function resultOf<Result>({ result, failure }: Reply): Result {
  if (failure) throw unpackError(failure);
  return result as Result;
}
