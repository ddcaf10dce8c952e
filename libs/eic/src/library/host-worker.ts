/** The host's entry point: runs one request, and ends. */
import { parentPort, workerData } from 'node:worker_threads';
import { convertFile, previewFile } from '../files/convert.js';
import { sizeOfGraph } from '../files/describe.js';
import { openGraphFile } from '../files/open.js';
import { FILELESS_RUNNERS, runHostJob } from './host-jobs.js';
import type { Runners } from './host-jobs.js';
import type { HostJobs, HostRequest } from './host-protocol.js';

const RUNNERS: Runners<keyof HostJobs> = {
  ...FILELESS_RUNNERS,
  async convert({ input, output }, options) {
    const report = await convertFile(input, output, options);
    if (report.format !== 'eicg' || 'changes' in report) return report;
    const { vertices, edges } = await sizeOfGraph(await openGraphFile(input, { tempDir: options.tempDir }));
    return { ...report, vertices, edges, loops: 0, duplicates: 0, ms: {} };
  },
  preview: ({ input }, options) => previewFile(input, options),
  open: ({ paths }, options) => openGraphFile(paths, options),
};

// Exiting ends only this thread. It removes the drafts, closes the files and stops the workers.
parentPort?.on('message', () => process.exit());
void runHostJob(RUNNERS, workerData as HostRequest, (message) => parentPort?.postMessage(message)).finally(
  () => process.exit(),
);
