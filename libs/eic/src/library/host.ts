/** Converting keeps the thread that leads it busy, so the library gives it a thread of its own: the host. */

import { EicError, aborted, unpackError } from '@eic/graph';
import { GuardedWorker } from '@eic/native';
import { workerFile } from '@eic/parallel';
import { optionsSentTo } from '../options/lookup.js';
import type { FileOptions } from '../options/types.js';
import type { CallOptions } from '../public.js';
import { onAbort } from './calls.js';
import { hostFailure, tellCaller } from './host-protocol.js';
import type { HostJobs, HostMessage, HostRequest } from './host-protocol.js';

/** Settles only once the host is gone, and with it any partial file. */
export function inHost<Job extends keyof HostJobs>(
  job: Job,
  input: HostJobs[Job][0],
  options: FileOptions & CallOptions,
): Promise<HostJobs[Job][1]> {
  const { signal } = options;
  if (signal?.aborted) return Promise.reject(aborted());
  const request: HostRequest = { job, input, options: optionsSentTo('conversion', options) };
  const host = new GuardedWorker(workerFile('host'), {
    workerData: request,
  });
  let failure: Error | undefined;
  let result: HostJobs[Job][1] | undefined;
  const stop = (cause: Error): void => {
    failure ??= cause;
    host.postMessage('stop');
  };
  const stopListening = onAbort(signal, () => stop(aborted()));
  host.on('error', (error) => (failure ??= hostFailure(error.message)));
  host.on('message', (message: HostMessage) => {
    try {
      if ('result' in message) result = message.result as HostJobs[Job][1];
      else if ('failure' in message) failure ??= unpackError(message.failure);
      else tellCaller(message, options);
    } catch (error) {
      stop(error as Error);
    }
  });
  return new Promise((resolve, reject) => {
    host.on('exit', () => {
      stopListening();
      // Work that was done before the stop arrived has had its effect, and is reported as done.
      if (result) resolve(result);
      else reject(failure ?? new EicError('WORKER_FAILED', 'converting stopped without a result'));
    });
  });
}
