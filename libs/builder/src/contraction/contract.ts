/**
 * Contracts a graph in rounds, to the end if that pays. The result does not depend on the number of workers, and the
 * bounds count arcs, not time, so it does not depend on the machine either.
 */
import { MAX_ROUNDS, allocate, knobs } from '@eic/graph';
import type { CsrArrays, Potentials, Observer } from '@eic/graph';
import { viewOf } from '@eic/io';
import type { WorkerPool } from '@eic/parallel';
import { applyRoundJob, planRoundJob } from './jobs.js';
import type { ApplyTask, Plan } from './jobs.js';
import {
  OVERLAY_ARCS,
  OVERLAY_VERTICES,
  RETIRED_ARCS,
  ROUND_ARCS,
  ROUND_VERTICES,
  loadOverlay,
} from './overlay-graph.js';
import type { SharedOverlay } from './overlay-graph.js';
import { allocateShared, viewShared, withRoomFor } from './shared-arrays.js';
import type { SharedAllocator } from './shared-arrays.js';
import type { RetiredArcs } from './shortcuts.js';

export interface ContractionSetting extends Observer {
  pool: WorkerPool;
  allocator: SharedAllocator;
  directed: boolean;
  potentials?: Potentials;
}

/** All numbers are still those of the graph that was given. */
export interface Rounds {
  /** The round that contracted each vertex. For those of the core, the number of rounds. */
  roundOf: Int32Array;
  roundCount: number;
  /** For each round. In an undirected graph the outgoing arcs stand for both. */
  outgoing: RetiredArcs[];
  incoming?: RetiredArcs[];
}

export interface Contraction extends Rounds {
  core: SharedOverlay;
}

/**
 * The arcs that the witness searches may read, for each arc of the graph. A road map needs about 8 in its dearest round
 * and 200 in all. In a mesh each round is dearer than the one before, so it is given up after a few.
 */
const MAX_WORK = { inRound: 24, inAll: 800 };
/** The overlay graph may grow to this multiple of the graph's arcs. That of a road map only shrinks. */
const MAX_GROWTH = 1.5;
/** A small graph is quick however it contracts, so the bounds take it for one of this size. */
export const MIN_COUNTED_ARCS = 1 << 16;
/** Each worker needs 8 bytes a vertex, and beyond this many the passes wait for memory anyway. */
const MAX_WORKERS = 16;

export async function contract(graph: CsrArrays, setting: ContractionSetting): Promise<Contraction> {
  const { pool, allocator, directed, onProgress } = setting;
  const total = graph.offsets.length - 1;
  let overlay = loadOverlay(graph, allocator, setting.potentials);
  let spare = {
    vertices: allocateShared(allocator, OVERLAY_VERTICES, total),
    arcs: allocateShared(allocator, OVERLAY_ARCS, 0),
  };
  let arcs = allocateShared(allocator, ROUND_ARCS, graph.targets.length);
  const vertices = allocateShared(allocator, ROUND_VERTICES, total);
  const lengths = Array.from({ length: Math.min(pool.size, MAX_WORKERS) }, () =>
    allocator(total * Float64Array.BYTES_PER_ELEMENT),
  );
  const lastRounds = allocator(total * Int32Array.BYTES_PER_ELEMENT);
  const retired: Pick<ApplyTask, 'outgoing' | 'incoming'>[] = [];
  const arcCount = Math.max(MIN_COUNTED_ARCS, graph.targets.length);
  let workLeft = MAX_WORK.inAll * arcCount;

  while (overlay.vertexCount > 0 && retired.length < (knobs.contractionRounds ?? MAX_ROUNDS - 1)) {
    const task = { overlay, vertices, arcs };
    const plans = await pool.all(planRoundJob, { ...task, lengths, claimed: allocate(Int32Array, 1) });
    const sum = (size: keyof Plan): number => plans.reduce((all, plan) => all + plan[size], 0);
    workLeft -= sum('work');
    if (workLeft < 0 || sum('work') > MAX_WORK.inRound * arcCount || sum('arcs') > MAX_GROWTH * arcCount)
      break;

    const next = {
      vertexCount: sum('vertices'),
      vertices: spare.vertices,
      arcs: withRoomFor(sum('arcs'), OVERLAY_ARCS, spare.arcs, allocator),
    };
    const kept = {
      outgoing: allocateShared(allocator, RETIRED_ARCS, sum('outgoing')),
      incoming: directed ? allocateShared(allocator, RETIRED_ARCS, sum('incoming')) : undefined,
    };
    await pool.all(applyRoundJob, { ...task, ...kept, plans, next, lastRounds, round: retired.length });
    retired.push(kept);
    [overlay, spare] = [next, overlay];
    arcs = withRoomFor(sum('arcs'), ROUND_ARCS, arcs, allocator);
    onProgress?.({ phase: 'contract', unit: 'rows', done: total - overlay.vertexCount, total });
  }
  onProgress?.({ phase: 'contract', unit: 'rows', done: total, total });
  const view = (direction: 'outgoing' | 'incoming'): RetiredArcs[] =>
    retired.flatMap(({ [direction]: shared }) => (shared ? viewShared(RETIRED_ARCS, shared) : []));
  return {
    roundOf: viewOf(lastRounds, Int32Array, 0, total),
    roundCount: retired.length,
    outgoing: view('outgoing'),
    incoming: directed ? view('incoming') : undefined,
    core: overlay,
  };
}
