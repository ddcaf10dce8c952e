export {
  MAX_GATHER_VALUES,
  SerialCommunicator,
  allReduceMin,
  allReduceSum,
  cyclicRanges,
  shareOf,
} from './communicator.js';
export type { Communicator } from './communicator.js';
export { claim, defineJob } from './job.js';
export type { AnyJob, Job } from './job.js';
export { Mailboxes, mailboxCapacity } from './mailboxes.js';
export { createMessageRouter } from './message-router.js';
export type { MessageRouter } from './message-router.js';
export { FLOAT_STRIDE, INT_STRIDE, MESSAGE_BATCH, MESSAGE_BYTES, viewMessages } from './messages.js';
export type { MessageBuffer, Receiver } from './messages.js';
export { inOrder, laneCount } from './ordered-pipeline.js';
export { MAX_RANKS, blockCount, blockOwners, blocksWhere, vertexRanges } from './ownership.js';
export { InlinePool } from './pool.js';
export type { WorkerPool } from './pool.js';
export { serve } from './serve.js';
export { namingShortage, requireMemory } from './shortage.js';
export { defaultThreads, startPool, withPool, workerFile } from './start-pool.js';
export type { ThreadOptions } from './start-pool.js';
export { MAX_THREADS } from './thread-pool.js';
