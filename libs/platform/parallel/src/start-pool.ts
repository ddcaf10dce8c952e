import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { InlinePool } from './pool.js';
import type { WorkerPool } from './pool.js';
import { MAX_THREADS, ThreadPool } from './thread-pool.js';

export interface ThreadOptions {
  /** Default: the cores available, and no workers at all for a small graph. */
  threads?: number;
}

export function defaultThreads(): number {
  return Math.min(availableParallelism(), MAX_THREADS);
}

/** The package's `imports` name the built workers, so they are found from the source and from any bundle. */
export function startPool(
  worker: 'convert' | 'solve' | 'file',
  { threads }: ThreadOptions,
  small: boolean,
): WorkerPool {
  if (small && (threads ?? 1) === 1) return new InlinePool();
  const entry = createRequire(import.meta.url).resolve(`#${worker}-worker`);
  return new ThreadPool(threads ?? defaultThreads(), entry);
}

export async function withPool<T>(pool: WorkerPool, work: (pool: WorkerPool) => Promise<T>): Promise<T> {
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
