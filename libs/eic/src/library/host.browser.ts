/** A page's host is a Web Worker, or where none can start the page itself. */
import { aborted, unpackError } from '@eic/graph';
import { WebWorker, withoutWorkers } from '../browser/web-worker.js';
import { optionsSentTo } from '../options/lookup.js';
import type { CallOptions } from '../public.js';
import { onAbort } from './calls.js';
import { tellCaller } from './host-protocol.js';
import type { HostJobs, HostMessage, HostRequest } from './host-protocol.js';
import type * as Node from './host.js';

type Request = HostRequest<'build' | 'change'>;

export const inHost: typeof Node.inHost = (job, input, options) =>
  new Promise((resolve, reject) => {
    const { signal, onNotice } = options;
    if (signal?.aborted) throw aborted();
    const stopListening = onAbort(signal, () => reject(aborted()));
    const hear = (message: HostMessage): void => {
      if ('result' in message) resolve(message.result as HostJobs[typeof job][1]);
      else if ('failure' in message) reject(unpackError(message.failure));
      // Only a failure can end work on the page's own thread.
      else if (signal?.aborted) throw aborted();
      else tellCaller(message, options);
    };
    const request = { job, input, options: optionsSentTo('conversion', options) } as Request;
    void run(request, hear, signal, onNotice).catch(reject).then(stopListening);
  });

async function run(
  request: Request,
  hear: (message: HostMessage) => void,
  signal: CallOptions['signal'],
  onNotice?: (notice: string) => void,
): Promise<void> {
  const worker = await WebWorker.start((await import('#source/host')).default);
  const stopListening = onAbort(signal, () => worker?.end(aborted()));
  try {
    if (signal?.aborted) throw aborted();
    if (worker) return await worker.ask(request, hear);
    onNotice?.(withoutWorkers('building the graph'));
    const { FILELESS_RUNNERS, runHostJob } = await import('./host-jobs.js');
    await runHostJob(FILELESS_RUNNERS, request, hear);
  } finally {
    stopListening();
    worker?.end();
  }
}
