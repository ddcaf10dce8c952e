/** What a host does that needs no file, and so works in a page too. */
import { EicError, packError } from '@eic/graph';
import { namingShortage } from '@eic/parallel';
import { received } from '@eic/runtime';
import { changeGraphFile, openEdges } from '../files/open.js';
import type { FileOptions } from '../options/types.js';
import { hostFailure } from './host-protocol.js';
import type { HostJobs, HostMessage, HostRequest } from './host-protocol.js';

export type Runners<Jobs extends keyof HostJobs> = {
  [Job in Jobs]: (input: HostJobs[Job][0], options: FileOptions) => Promise<unknown>;
};

export const FILELESS_RUNNERS: Runners<'change' | 'build'> = {
  change: ({ file, ...more }, options) => changeGraphFile(received(file), { ...options, ...more }),
  build({ vertices, edges }, options) {
    const edgeCount = edges.reduce((sum, { count }) => sum + count, 0);
    return openEdges(edgeCount, options, (sink) => {
      for (const { ends, count, text } of vertices) sink.declareVertices(ends.subarray(0, count), text);
      for (const batch of edges) sink.addEdges(batch);
    });
  },
};

/** Its last message has the result or the failure. */
export async function runHostJob<Job extends keyof HostJobs>(
  runners: Runners<Job>,
  { job, input, options }: HostRequest<Job>,
  say: (message: HostMessage) => void,
): Promise<void> {
  try {
    const result = await runners[job](input, {
      ...options,
      onProgress: (progress) => say({ progress }),
      onNotice: (notice) => say({ notice }),
      onIgnored: (ignored) => say({ ignored }),
    });
    say({ result });
  } catch (cause) {
    const error = namingShortage(cause);
    say({ failure: packError(error instanceof EicError ? error : hostFailure(String(error))) });
  }
}
