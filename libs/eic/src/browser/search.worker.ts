/** The Web Worker that takes a page's long searches. It runs the same jobs as a thread in Node. */
import { SerialCommunicator, installKernelLoader, packError } from '@eic/graph';
import { workerFailure } from '@eic/parallel';
import type { AnyJob } from '@eic/parallel';
import {
  adoptLabelsJob,
  analysisJob,
  buildLabelsJob,
  ownTreesJob,
  routesJob,
  searchJob,
  tableJob,
} from '@eic/runtime';
import { copyPieceJob } from './copy-jobs.js';
import { loadEmbeddedKernel } from './kernels.js';
import type { Fields, JobRequest } from './search-worker.js';
import { serveRequests } from './web-worker.js';

const JOBS: AnyJob[] = [
  copyPieceJob,
  searchJob,
  ownTreesJob,
  routesJob,
  tableJob,
  analysisJob,
  buildLabelsJob,
  adoptLabelsJob,
];

installKernelLoader(loadEmbeddedKernel);
const comm = new SerialCommunicator();
let lastInput: Fields = {};

serveRequests(async ({ job: name, input, repeated = [] }: JobRequest, say) => {
  for (const field of repeated) input[field] = lastInput[field];
  lastInput = input;
  try {
    const job = JOBS.find((candidate) => candidate.name === name);
    if (!job) throw new Error(`it has no job named ${name}`);
    say({ result: await job.run(input as never, comm) });
  } catch (error) {
    say({ failure: packError(workerFailure(0, error)) });
  }
});
