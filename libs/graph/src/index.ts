export { createArcReader } from './arc-reader.js';
export type { ArcReader } from './arc-reader.js';
export { countBits } from './collections/bits.js';
export { Bucket } from './collections/bucket.js';
export { sortByKey } from './collections/counting-sort.js';
export { Heap } from './collections/heap.js';
export { lastUpTo } from './collections/sorted.js';
export {
  CACHE_LINE_BYTES,
  MAX_GATHER_VALUES,
  SerialCommunicator,
  allReduceMin,
  allReduceSum,
  cyclicRanges,
  fillShare,
  shareOf,
} from './communication/communicator.js';
export type { Communicator, WorkMeter } from './communication/communicator.js';
export { Mailboxes, mailboxCapacity } from './communication/mailboxes.js';
export { createMessageRouter } from './communication/message-router.js';
export type { MessageRouter } from './communication/message-router.js';
export {
  FLOAT_STRIDE,
  INT_STRIDE,
  MESSAGE_BATCH,
  MESSAGE_BYTES,
  viewMessages,
} from './communication/messages.js';
export type { MessageBuffer, Receiver } from './communication/messages.js';
export {
  MAX_RANKS,
  stripeCount,
  stripeOwners,
  stripesWhere,
  vertexRanges,
} from './communication/ownership.js';
export { findComponents } from './components.js';
export { findStrongComponents } from './strong-components.js';
export type { StrongComponents } from './strong-components.js';
export { degreeHistogram, reversedCsr } from './degrees.js';
export { MAX_ID_BYTES, allocateBatch, textKey, textKeyLength, textKeyStart } from './edges.js';
export type { EdgeBatch, EdgeSink } from './edges.js';
export {
  EicError,
  aborted,
  badInput,
  badUsage,
  counted,
  damaged,
  inFile,
  option,
  packError,
  quote,
  quoteWhole,
  spellOptions,
  spellOptionsInError,
  unpackError,
} from './errors.js';
export type { ErrorCode, PackedError, Speller } from './errors.js';
export {
  MAX_DIAL_VERTICES,
  MAX_VERTICES,
  PACKED_ARCS,
  ROAD_BRANCHING,
  STRIPE_SHIFT,
  arcsOf,
  branchesLittle,
  branching,
  degreeOf,
  edgesOf,
  findNonInteger,
  hasEqualWeights,
  heaviestWeight,
  incomingOf,
  leafDegree,
  lightestPositiveWeight,
  lightestWeight,
  mayOverflow,
  shardCount,
  squaredDegreeSum,
  suitsDial,
  sumsAreExact,
  weightRange,
  withinShard,
} from './graph.js';
export type { Adjacency, CsrArrays, CsrGraph, Graph, LightLayer, Shard } from './graph.js';
export {
  GRAPH_PARTS,
  HALF_FIELDS,
  LIMIT_32,
  LOWER_HALF,
  MAX_ROUNDS,
  NO_HALF,
  UPPER_HALF,
  countRaised,
  findUpwardArc,
  hierarchyWeight,
  reversedGraph,
  rowStart,
  traceHop,
} from './hierarchy.js';
export type {
  GraphPart,
  Hierarchy,
  Potentials,
  Preparation,
  PreparedGraph,
  UpwardArcs,
} from './hierarchy.js';
export { IdLookup } from './id-lookup.js';
export {
  MAX_ID_DIGITS,
  canonicalName,
  canonicalNumber,
  decodeText,
  encodeText,
  findIds,
  hashOfBytes,
  hashOfInteger,
  idAt,
  idEnd,
  idStart,
  placeNames,
  plainInteger,
  withSplits,
} from './ids.js';
export type { TextIds, VertexIds } from './ids.js';
export { givenKnobs, knobs, setKnobs, withKnobs } from './knobs.js';
export type { Knobs } from './knobs.js';
export {
  allocate,
  allocateHot,
  allocateSparse,
  bytesOf,
  copyBytes,
  ensureCapacity,
  fill,
  installAllocator,
  reinterpret,
  threadWide,
} from './memory.js';
export type { Allocator, ArrayAllocator, ArrayType, NumberArray } from './memory.js';
export { toVertex } from './numbering.js';
export type { Numbers, Position, Vertex } from './numbering.js';
export { Stopwatch } from './progress.js';
export type { Observer, Progress } from './progress.js';
export { convertFromQuanta, createQuantum, fromQuanta, quantaWithin, toQuanta } from './quantum.js';
export type { Quantum } from './quantum.js';
export { Random, scramble } from './random.js';
export { NO_VERTEX, allocateRows, gatherRows, onlyReached, rowOf, sliceRows } from './result-rows.js';
export type { Pair, ResultRows, RouteRows, RouteRun } from './result-rows.js';
export {
  EVERY_VERTEX,
  STOP_EVERY,
  advance,
  isStopped,
  pathToRoot,
  seedsAt,
  throwIfStopped,
} from './search.js';
export type { Counters, Goal, Origin, Seeds, StepRecord, Tree } from './search.js';
export { splitEdges } from './split-edges.js';
export { alongEdge, arcOfHop, arrivals, departures, groupByTail, isSplit, pieceBetween } from './splits.js';
export type { Splits } from './splits.js';
export { createVectorKernel, installKernelLoader } from './vector-kernel.js';
export type { KernelConstant, KernelExports, VectorKernel } from './vector-kernel.js';
export {
  NO_WEIGHTS,
  QUANTILE_COUNT,
  WEIGHT_ARRAYS,
  combineTraits,
  extended,
  hasOneWeight,
  narrowestType,
  shareLighterThan,
  traitsOf,
  weightAtShare,
  weightTypeOf,
} from './weights.js';
export type { WeightArray, WeightTraits, WeightType } from './weights.js';
