/** What a thread team and its workers say to each other. */
import { EicError } from '@eic/core';
import type { Knobs, PackedError } from '@eic/core';
import { namingShortage } from './shortage.js';
import type { PoolMemory } from './thread-communicator.js';

export interface WorkerSetup {
  rank: number;
  memory: PoolMemory;
}

export interface Request {
  id: number;
  job: string;
  input: unknown;
  /** Every member runs this job, so a failure must release the others from the barrier. */
  together: boolean;
  knobs: Knobs;
}

export interface Failure extends PackedError {
  /** This member only stopped because another failed. */
  secondary: boolean;
}

export interface Reply {
  id: number;
  result?: unknown;
  failure?: Failure;
}

export function poolClosed(): EicError {
  return new EicError('WORKER_FAILED', 'the workers have been closed');
}

/** A failure that eic foresees crosses from a worker as it is. */
export function workerFailure(rank: number, cause: unknown): EicError {
  const named = namingShortage(cause);
  if (named instanceof EicError) return named;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new EicError('WORKER_FAILED', `worker ${rank} failed: ${reason}`);
}
