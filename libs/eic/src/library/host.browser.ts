/** A page's host is a Web Worker, or where none can start the page itself. */
import { aborted, unpackError } from '@eic/graph';
import { withoutWorkers, WebWorker } from '../browser/web-worker.js';
import { optionsSentTo } from '../options/lookup.js';
import { onAbort } from './calls.js';
import { tellCaller } from './host-protocol.js';
import type { HostJobs, HostMessage, HostRequest } from './host-protocol.js';
import type * as Node from './host.js';

export const inHost: typeof Node.inHost = async (job, input, options) => {
  const { signal } = options;
  const request = { job, input, options: optionsSentTo('conversion', options) } as HostRequest<
    'build' | 'change'
  >;
  const worker = await WebWorker.start((await import('#source/host')).default);
  let stopListening: (() => void) | undefined;
  try {
    if (signal?.aborted) throw aborted();
    return await new Promise((resolve, reject) => {
      stopListening = onAbort(signal, () => reject(aborted()));
      const hear = (message: HostMessage): void => {
        if ('result' in message) resolve(message.result as HostJobs[typeof job][1]);
        else if ('failure' in message) reject(unpackError(message.failure));
        else tellCaller(message, options);
      };
      if (worker) return void worker.ask(request, hear).catch(reject);
      options.onNotice?.(withoutWorkers('building the graph'));
      import('./host-jobs.js')
        .then(({ FILELESS_RUNNERS, runHostJob }) =>
          runHostJob(FILELESS_RUNNERS, request, (message) => {
            // Only a failure can end work on this thread.
            if (signal?.aborted && !('failure' in message)) throw aborted();
            hear(message);
          }),
        )
        .catch(reject);
    });
  } finally {
    stopListening?.();
    worker?.end();
  }
};
