export {
  MAX_GATHER_VALUES,
  MESSAGE_BATCH,
  MESSAGE_BYTES,
  SerialCommunicator,
  allReduceMin,
  allReduceSum,
  boxCapacity,
  shareOf,
  turnsOf,
} from './communicator.js';
export type { Communicator, Mailboxes, MessageBuffer, Receiver } from './communicator.js';
export { claim, defineJob } from './job.js';
export type { AnyJob, Job } from './job.js';
export { createMessageRouter } from './message-router.js';
export type { MessageRouter } from './message-router.js';
export { inOrder, laneCount } from './ordered-pipeline.js';
export { MAX_RANKS, blockCount, blockOwners, blocksWhere, runsOf } from './ownership.js';
export { InlinePool } from './pool.js';
export type { WorkerPool } from './pool.js';
export { serve } from './serve.js';
export { namingShortage, requireMemory } from './shortage.js';
export { defaultThreads, startPool, withPool } from './start-pool.js';
export type { ThreadOptions } from './start-pool.js';
export { MAX_THREADS } from './thread-pool.js';
