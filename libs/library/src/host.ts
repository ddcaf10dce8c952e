/** Converting keeps the thread that leads it busy, so the library gives it a thread of its own: the host. */
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { GraphFile } from '@eic/api';
import { EicError, aborted, unpackError } from '@eic/graph';
import type { PackedError, Progress } from '@eic/graph';
import type { EncodedGraph } from './edges.js';
import type { ConvertOptions, ConvertReport } from './public.js';

export interface HostJobs {
  convert: [{ input: string; output: string }, ConvertReport];
  open: [{ path: string }, GraphFile];
  build: [EncodedGraph, GraphFile];
}

export interface HostRequest<Job extends keyof HostJobs = keyof HostJobs> {
  job: Job;
  input: HostJobs[Job][0];
  options: ConvertOptions;
}

export type HostMessage =
  { progress: Progress } | { notice: string } | { result: unknown } | { failure: PackedError };

const SENT = [
  'directed',
  'threads',
  'memory',
  'tempDir',
  'format',
  'from',
  'to',
  'weight',
  'unweighted',
  'missingWeight',
  'skipLines',
  'delimiter',
  'comments',
  'decimalMark',
  'encoding',
] as const;

export function hostFailure(cause: string): EicError {
  return new EicError('WORKER_FAILED', `converting failed: ${cause}`);
}

/** Settles only once the host is gone, and with it any partial file. */
export function inHost<Job extends keyof HostJobs>(
  job: Job,
  input: HostJobs[Job][0],
  options: ConvertOptions,
): Promise<HostJobs[Job][1]> {
  const { signal, onProgress, onNotice } = options;
  if (signal?.aborted) return Promise.reject(aborted());
  const request: HostRequest = {
    job,
    input,
    options: Object.fromEntries(SENT.map((name) => [name, options[name]])),
  };
  const host = new Worker(createRequire(import.meta.url).resolve('#host-worker'), {
    workerData: request,
    execArgv: [],
  });
  let failure: Error | undefined;
  let result: HostJobs[Job][1] | undefined;
  const stop = (cause: Error): void => {
    failure ??= cause;
    host.postMessage('stop');
  };
  const abort = (): void => stop(aborted());
  signal?.addEventListener('abort', abort);
  host.on('error', (error) => (failure ??= hostFailure(error.message)));
  host.on('message', (message: HostMessage) => {
    try {
      if ('progress' in message) onProgress?.(message.progress);
      else if ('notice' in message) onNotice?.(message.notice);
      else if ('result' in message) result = message.result as HostJobs[Job][1];
      else failure ??= unpackError(message.failure);
    } catch (error) {
      stop(error as Error);
    }
  });
  return new Promise((resolve, reject) => {
    host.on('exit', () => {
      signal?.removeEventListener('abort', abort);
      // Work that was done before the stop arrived has had its effect, and is reported as done.
      if (result) resolve(result);
      else reject(failure ?? new EicError('WORKER_FAILED', 'converting stopped without a result'));
    });
  });
}
