/**
 * From collected edges to a graph in compressed sparse row (CSR) form, ready for writing. It takes three passes over
 * the edges: collector.ts counts the degrees, scatter.ts sends each arc to its partition, and sort.ts sorts each
 * partition. For a small sparse graph, sparse-rows.ts takes the place of the last two. The result does not depend on threads or memory.
 */
import type { BuiltCsr, BuiltGraph } from '@eic/eicg';
import { allocate, allocateHot, hasOneWeight, knobs, narrowestType } from '@eic/graph';
import type { Observer, Preparation, Stopwatch, WeightType } from '@eic/graph';
import { isInMemory, releaseScratch } from '@eic/io';
import { nextTurn } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import { Arena } from './arena.js';
import type { EdgeCollector } from './collector.js';
import type { EdgeStore } from './edge-store.js';
import { lightLayer } from './light-layer.js';
import type { SortedArcs } from './light-layer.js';
import { budgetFor } from './memory-budget.js';
import type { MemoryBudget } from './memory-budget.js';
import type { MergeCounts } from './merge.js';
import { invert, numberByDegree, numberInOrder } from './numbering.js';
import { planPartitions, toPartitionAddresses, tooManyEdgesAtOneVertex } from './partitions.js';
import type { Partitions } from './partitions.js';
import { arrangeRoads, isRoadLike, mayBeRoadLike } from './roads/arrange.js';
import { scatterJob } from './scatter.js';
import { MAX_SHARD_ARCS } from './shards.js';
import { sortJob } from './sort.js';
import type { SortTask } from './sort.js';
import { partitionColumns, partitionsToCsr, rowsToCsr, targetsOf } from './sorted-csr.js';
import { findPairs, hasLocality, rowsOfPairs, sparseEdgeBytes } from './sparse-rows.js';

/** Fewer arcs are written too soon for it to matter. */
const WRITE_AHEAD_ARCS = 1 << 22;

/** More edges, or more vertices, are worth dividing among the workers. */
const SPARSE_EDGES = 1 << 20;

export type BuildPhase = 'number' | 'build' | 'sort' | 'quantiles' | 'arrange';

export interface CsrOptions extends Observer {
  pool: WorkerPool;
  stopwatch: Pick<Stopwatch<BuildPhase>, 'time'>;
  /** Keep one-way arcs. */
  directed?: boolean;

  /** Default: all of it. */
  preparation?: Preparation;
  /** Takes the targets of a graph that has `targetsFirst`, while they are being sorted. */
  writeAhead?: TargetSink;
}

export interface BuildCounts extends MergeCounts {
  loops: number;
  /** Edges went to disk for want of memory. */
  spilled: boolean;
}

/** Builds the graph and hands it to `use`; its arcs are gone afterwards. */
export async function buildGraph<T>(
  collector: EdgeCollector,
  options: CsrOptions,
  use: (graph: BuiltGraph, counts: BuildCounts) => Promise<T>,
): Promise<T> {
  const { pool, stopwatch, preparation = 'hierarchy', onProgress } = options;
  const { edges, budget } = collector;
  const numbering = await stopwatch.time('number', () => numberVertices(collector, preparation));
  const { ids, vertexAt, vertexOf, degrees, sparse } = numbering;
  const weightType = narrowestType(edges.traits);
  const isSmall =
    Math.max(edges.count, ids.count) < (knobs.sparseEdges ?? SPARSE_EDGES) &&
    edges.count * sparseEdgeBytes(weightType) <= budgetFor('arcs', budget);
  const partitions =
    sparse && isSmall && hasLocality(edges, vertexOf)
      ? undefined
      : planPartitions(degrees, weightType, pool.size, budget);
  const spilled = edges.spilled || (partitions !== undefined && !isInMemory(partitions.scratch));
  // A road graph is renumbered after the sort, and then has other targets.
  const targetsFirst =
    preparation !== 'arcs' && 2 * edges.count >= (knobs.writeAheadArcs ?? WRITE_AHEAD_ARCS) && !sparse;
  const arena = new Arena(budget);
  try {
    const { csr, arcs, counts } = await (partitions
      ? sortInPartitions(edges, numbering, partitions, budget, {
          ...options,
          writeAhead: targetsFirst ? options.writeAhead : undefined,
        })
      : sortSparse(edges, numbering, weightType, options));
    const roads = preparation !== 'arcs' && isRoadLike(csr);
    const arrangement = await stopwatch.time('arrange', () =>
      roads
        ? arrangeRoads(csr, vertexAt, arena, preparation === 'hierarchy' ? { pool, onProgress } : undefined)
        : { csr: { ...csr, light: preparation === 'arcs' ? undefined : lightLayer(csr, arcs) } },
    );
    const targets = targetsFirst ? (roads ? 'first' : 'first, as sorted') : undefined;
    return await use(
      { ...arrangement, targets, ids, vertexAt, positionOf: invert(vertexAt) },
      { loops: collector.loops, ...counts, spilled },
    );
  } finally {
    if (partitions) releaseScratch(partitions.scratch);
    arena.release();
  }
}

interface Sorted {
  csr: BuiltCsr;
  arcs: SortedArcs;
  counts: MergeCounts;
}

async function sortInPartitions(
  edges: EdgeStore,
  { vertexOf, degrees }: Numbering,
  partitions: Partitions,
  budget: MemoryBudget,
  { pool, stopwatch, directed, writeAhead, onProgress }: CsrOptions,
): Promise<Sorted> {
  const partitionCount = partitions.firstVertex.length - 1;
  const progress = { pool, onProgress, edges: edges.count };
  await stopwatch.time('build', () =>
    withJobProgress({ ...progress, phase: 'build', pieces: edges.chunks.length }, (claimed) =>
      pool.all(scatterJob, {
        chunks: edges.chunks,
        addressOf: toPartitionAddresses(vertexOf, partitions),
        partitions,
        bufferBytes: budgetFor('scatterBuffers', budget) / pool.size,
        claimed,
        filled: allocate(Int32Array, partitionCount),
      }),
    ),
  );
  edges.release();

  const forward = { sizes: allocate(Int32Array, partitionCount), degrees };
  const reverse = directed
    ? { sizes: allocate(Int32Array, partitionCount), degrees: allocate(Int32Array, degrees.length) }
    : undefined;
  const task = {
    partitions,
    forward,
    reverse,
    equalWeights: hasOneWeight(edges.traits),
    finished: allocate(Int32Array, partitionCount),
  };
  const sorted = await stopwatch.time('sort', () =>
    withJobProgress({ ...progress, phase: 'sort', pieces: partitionCount }, (claimed) => {
      const sorting = pool.all(sortJob, { ...task, claimed });
      return writeAhead ? writingAhead(sorting, task, writeAhead) : sorting;
    }),
  );
  const total = (name: keyof MergeCounts): number => sorted.reduce((sum, result) => sum + result[name], 0);
  return {
    csr: await stopwatch.time('quantiles', () => partitionsToCsr(task, sorted)),
    arcs: { degrees, columns: (name) => partitionColumns(partitions, forward.sizes, name) },
    counts: {
      duplicates: total('duplicates'),
      twoWayPairs: total('twoWayPairs'),
      unequalPairs: total('unequalPairs'),
    },
  };
}

async function sortSparse(
  edges: EdgeStore,
  { vertexOf, ids }: Numbering,
  weightType: WeightType,
  { stopwatch, directed = false, onProgress }: CsrOptions,
): Promise<Sorted> {
  const graph = { vertexCount: ids.count, weightType, directed };
  const phase = async <T>(name: BuildPhase, work: () => T): Promise<T> => {
    const report = (done: number): void =>
      onProgress?.({ phase: name, unit: 'edges', done, total: edges.count });
    report(0);
    // Signals are only heard between turns of the event loop.
    await nextTurn();
    const result = await stopwatch.time(name, work);
    report(edges.count);
    return result;
  };
  const pairs = await phase('build', () => findPairs(edges, vertexOf, graph));
  edges.release();
  const { forward, reverse, ...counts } = await phase('sort', () => rowsOfPairs(pairs, graph));
  return {
    csr: await stopwatch.time('quantiles', () => rowsToCsr(forward, reverse, edges.count)),
    arcs: {
      degrees: forward.degrees,
      columns: (name) => [{ first: 0, end: ids.count, column: forward[name].slice() }],
    },
    counts,
  };
}

interface Numbering extends Pick<BuiltGraph, 'ids' | 'vertexAt'> {
  /** The internal number for each provisional one. */
  vertexOf: Int32Array;
  degrees: Int32Array;
  /** The degrees are as low and as even as a road map's. */
  sparse: boolean;
}

function numberVertices(collector: EdgeCollector, preparation: Preparation): Numbering {
  const { ids, numberAt, numberLimit = ids.count } = collector.takeVertexOrder();
  const given = collector.degrees.settle();
  const degreeAt = (position: number): number => given[numberAt ? numberAt[position] : position];
  const sparse = mayBeRoadLike(given);
  const vertexAt =
    preparation === 'arcs' && sparse
      ? numberInOrder(degreeAt, ids.count)
      : numberByDegree(degreeAt, ids.count, hasOneWeight(collector.edges.traits));
  const vertexOf = allocateHot(Int32Array, numberLimit);
  const degrees = allocate(Int32Array, ids.count);
  for (let position = 0; position < ids.count; position++) {
    const number = numberAt ? numberAt[position] : position;
    if (given[number] > MAX_SHARD_ARCS) throw tooManyEdgesAtOneVertex();
    vertexOf[number] = vertexAt[position];
    degrees[vertexAt[position]] = given[number];
  }
  return { ids, vertexAt, vertexOf, degrees, sparse };
}

/** Progress of a job whose workers claim pieces from a shared counter, so that they need not report. */

const PROGRESS_POLL_MS = 100;

export interface JobProgress extends Observer {
  pool: WorkerPool;
  phase: string;
  pieces: number;
  edges: number;
}

/** Lends `run` the counter, and reads it from this thread until the job is done. */
export async function withJobProgress<T>(
  { pool, phase, pieces, edges, onProgress }: JobProgress,
  run: (claimed: Int32Array) => Promise<T>,
): Promise<T> {
  const claimed = allocate(Int32Array, 1);
  if (!onProgress) return run(claimed);
  const report = (): void => {
    // Each worker is still busy with its last claim, or has claimed one past the end.
    const finished = Math.max(0, Math.min(pieces, Atomics.load(claimed, 0) - pool.size));
    onProgress({ phase, unit: 'edges', done: Math.round((edges * finished) / (pieces || 1)), total: edges });
  };
  report();
  const timer = setInterval(report, PROGRESS_POLL_MS);
  try {
    const result = await run(claimed);
    report();
    return result;
  } finally {
    clearInterval(timer);
  }
}

/** While the workers sort, the caller's thread hands on the targets of the partitions that are finished, in order. */

const SORT_POLL_MS = 4;

export type TargetSink = (chunks: Iterable<Uint8Array>) => Promise<void>;

/** Settles only once the sort has ended, whichever of the two fails. */
export async function writingAhead<T>(
  sorting: Promise<T>,
  { partitions, forward, finished }: Pick<SortTask, 'partitions' | 'forward' | 'finished'>,
  sink: TargetSink,
): Promise<T> {
  let failed = false;
  const ended = sorting.catch(() => (failed = true));
  try {
    for (let first = 0, end = 0; first < finished.length && !failed; first = end) {
      while (end < finished.length && Atomics.load(finished, end) === 1) end++;
      await (end > first
        ? sink(targetsOf(partitions, forward.sizes, first, end))
        : new Promise((resume) => setTimeout(resume, SORT_POLL_MS)));
    }
  } finally {
    await ended;
  }
  return sorting;
}
