/**
 * What a search keeps. The tree and the marks are shared. While the team works together only a vertex's
 * owner writes them, so no edge needs an atomic operation; while it waits, the leader may write anything.
 */
import { BLOCK_SHIFT } from '@eic/graph';
import type { Network, Tree } from '@eic/graph';
import { allocate } from '@eic/native';
import { LETTER_BYTES, MAIL_BATCH } from '@eic/parallel';
import type { Letters, Member } from '@eic/parallel';
import { Agenda } from './agenda.js';
import { Tally } from './step.js';

/** Bitmaps, one bit a vertex. They fit a core's cache where the distances do not. */
export interface Marks {
  /** In the frontier. */
  readonly queued: Int32Array;
  /** Taken from the frontier at least once. */
  readonly reached: Int32Array;
  readonly settled: Int32Array;
  /** Settled, with arcs that no step has covered yet. */
  readonly held: Int32Array;
}

export function blockCount(vertexCount: number): number {
  return (vertexCount >>> BLOCK_SHIFT) + 1;
}

export function allocateMarks(vertexCount: number): Marks {
  const bitmap = (): Int32Array => allocate(Int32Array, blockCount(vertexCount) << (BLOCK_SHIFT - 5));
  return { queued: bitmap(), reached: bitmap(), settled: bitmap(), held: bitmap() };
}

export class VertexList {
  readonly vertices: Int32Array;
  size = 0;

  /** Only the part that is used takes memory. */
  constructor(capacity: number) {
    this.vertices = allocate(Int32Array, capacity);
  }
}

export const BATCH = 256;

/** Room in a list beyond one entry a vertex, for the queue of a worker that runs alone. */
export const LIST_SLACK = 1 << 16;

/** What a few hundred vertices need, loaded in one go so that the cache misses overlap. */
export class Batch {
  size = 0;
  readonly vertices = new Int32Array(BATCH);
  readonly begins = new Int32Array(BATCH);
  readonly ends = new Int32Array(BATCH);
  readonly parents = new Int32Array(BATCH);
  readonly distances = new Float64Array(BATCH);
  /** Stored only so that the loads that fill the cache are not optimized away. */
  readonly warmth = new Float64Array(BATCH);
}

/** One worker's part of a search. */
export class SearchState {
  readonly distances: Float64Array;
  readonly parents: Int32Array;
  tally = new Tally();
  /** The shortest path that a push has held back in this step. */
  nextHeld = Infinity;
  readonly agenda = new Agenda();
  /** The vertices that a kernel works through. */
  readonly work: VertexList;
  /** The step's vertices: those this worker took as their owner, and those it took while running alone. */
  readonly reachedAsOwner: VertexList;
  readonly reachedAlone: VertexList;
  readonly batch = new Batch();
  /** Paths that a push has made and not yet posted: ⟨vertex, parent, distance⟩. */
  readonly drafts: Letters;
  draftCount = 0;
  /** The rank that owns each block of vertices. */
  readonly owners: Uint8Array;

  constructor(
    readonly network: Network,
    tree: Tree,
    readonly marks: Marks,
    readonly member: Member,
  ) {
    const { linkedCount } = network;
    const drafts = new ArrayBuffer(MAIL_BATCH * LETTER_BYTES);
    this.distances = tree.distances;
    this.parents = tree.parents;
    this.work = new VertexList(linkedCount + LIST_SLACK);
    this.reachedAsOwner = new VertexList(linkedCount + 1);
    this.reachedAlone = new VertexList(member.rank === 0 ? linkedCount + 1 : 0);
    this.drafts = { ints: new Int32Array(drafts), floats: new Float64Array(drafts) };
    this.owners = new Uint8Array(blockCount(linkedCount)).map((_, block) => block % member.size);
  }
}
