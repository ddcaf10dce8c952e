/** What the library and its host say to each other. */
import { EicError } from '@eic/graph';
import type { PackedError, Progress } from '@eic/graph';
import type { GraphFile } from '@eic/runtime';
import type { FileOptions, SentOptions } from '../options/types.js';
import type { ConvertPreview, ConvertReport } from '../public.js';
import type { EncodedGraph } from './edges.js';

export interface HostJobs {
  convert: [{ input: string[]; output: string }, ConvertReport];
  preview: [{ input: string[] }, ConvertPreview];
  open: [{ paths: string[] }, GraphFile];
  change: [{ file: GraphFile; by?: string; check?: boolean }, GraphFile];
  build: [EncodedGraph, GraphFile];
}

export interface HostRequest<Job extends keyof HostJobs = keyof HostJobs> {
  job: Job;
  input: HostJobs[Job][0];
  options: SentOptions<'conversion'>;
}

export type HostMessage =
  | { progress: Progress }
  | { notice: string }
  | { ignored: string }
  | { result: unknown }
  | { failure: PackedError };

export function hostFailure(cause: string): EicError {
  return new EicError('WORKER_FAILED', `converting failed: ${cause}`);
}

/** Passes on what is no result and no failure. */
export function tellCaller(message: HostMessage, { onProgress, onNotice, onIgnored }: FileOptions): void {
  if ('progress' in message) onProgress?.(message.progress);
  else if ('notice' in message) onNotice?.(message.notice);
  else if ('ignored' in message) onIgnored?.(message.ignored);
}
