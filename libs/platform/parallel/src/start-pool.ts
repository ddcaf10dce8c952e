import { createRequire } from 'node:module';
import { EicError } from '@eic/graph';
import { availableCores } from '@eic/native';
import { InlinePool, MAX_THREADS } from './pool.js';
import type { WorkerPool } from './pool.js';
import { ThreadPool } from './thread-pool.js';

export interface ThreadOptions {
  /** Default: the cores available, and no workers at all for a small graph. */
  threads?: number;
}

export function defaultThreads(): number {
  return Math.min(availableCores(), MAX_THREADS);
}

/** The package's `imports` name the built workers, so they are found from the source and from any bundle of ours. */
export function workerFile(worker: 'convert' | 'solve' | 'file' | 'host'): string {
  try {
    return createRequire(import.meta.url).resolve(`#${worker}-worker`);
  } catch {
    throw new EicError(
      'WORKER_FAILED',
      "eic cannot find its workers' files, as happens when it is bundled into a program",
      {
        hint: 'Tell the bundler that eic is external (esbuild: --external:eic; Next.js: serverExternalPackages), and install it beside the bundle.',
      },
    );
  }
}

export function startPool(
  worker: 'convert' | 'solve' | 'file',
  { threads }: ThreadOptions,
  small: boolean,
): WorkerPool {
  if (small && (threads ?? 1) === 1) return new InlinePool();
  return new ThreadPool(threads ?? defaultThreads(), workerFile(worker));
}

export async function withPool<T>(pool: WorkerPool, work: (pool: WorkerPool) => Promise<T>): Promise<T> {
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
