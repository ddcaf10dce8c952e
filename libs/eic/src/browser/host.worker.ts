/** The Web Worker that builds or changes a graph. */
import type { GraphFile } from '@eic/runtime';
import { FILELESS_RUNNERS, runHostJob } from '../library/host-jobs.js';
import type { HostRequest } from '../library/host-protocol.js';
import { serveRequests } from './web-worker.js';

serveRequests((request: HostRequest<'build' | 'change'>, say) =>
  runHostJob(FILELESS_RUNNERS, request, (message) =>
    say(message, 'result' in message ? [(message.result as GraphFile).mapping.memory] : []),
  ),
);
