/**
 * A search over a hierarchy: climb from the sources to the core, search the core, then sweep down.
 */
import { lastUpTo } from '@eic/core';
import type { Counters, CsrGraph, Seeds, Tree } from '@eic/core';
import { fill } from '@eic/native';
import { shareOf } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import { UP_ARC_WORDS, UP_TARGET, UP_WEIGHT, levelBlocksOf } from './layout.js';
import type { Hierarchy, LevelBlock } from './layout.js';
import { createPhastSweep } from './phast-sweep.js';
import type { PhastSweep } from './phast-sweep.js';

/** Smaller tiers are swept by the leader alone. */
const MIN_SHARED_BLOCK = 2048;

/** Fills the core's part of the tree, on every worker at once. The coordinator returns the counters. */
export type CoreSearch = (seeds: Seeds) => Counters | undefined;

export class HierarchySearch {
  private readonly levelBlocks: LevelBlock[];
  private readonly lastSharedRound: number;
  private readonly phast: PhastSweep;

  constructor(
    private readonly csr: CsrGraph,
    private readonly hierarchy: Hierarchy,
    private readonly tree: Tree,

    private readonly comm: Communicator,
  ) {
    this.levelBlocks = levelBlocksOf(hierarchy);
    this.lastSharedRound = this.levelBlocks.find((block) => block.count >= MIN_SHARED_BLOCK)?.round ?? -1;
    this.phast = createPhastSweep(csr, hierarchy, tree);
  }

  /** Fills the tree, on every worker at once. The coordinator returns the counters. */
  search(sources: Seeds, searchCore: CoreSearch): Counters | undefined {
    const { csr, hierarchy, tree, levelBlocks, comm } = this;
    const { sweep, findParents } = this.phast;
    const [inCore, ...inBlocks] = this.climb(sources);
    const counters = searchCore(inCore);
    let rounds = 0;
    levelBlocks.forEach((block, index) => {
      const shared = block.round <= this.lastSharedRound;
      if (shared && block.round !== levelBlocks[index - 1]?.round) {
        comm.barrier();
        rounds++;
      }
      if (!shared && comm.rank > 0) return;
      const { firstVertex, count } = block;
      const [begin, end] = shared ? shareOf(comm, count, firstVertex) : [firstVertex, firstVertex + count];
      sweep(block, begin, end);
      seedSource(tree, inBlocks[index], begin, end);
    });
    const [begin, end] = shareOf(comm, csr.vertexCount - csr.nonIsolatedCount, csr.nonIsolatedCount);
    fill(tree.distances.subarray(begin, end), Infinity);
    seedSource(tree, inBlocks[levelBlocks.length], begin, end);

    comm.barrier();
    findParents(...shareOf(comm, hierarchy.core.vertexCount));
    if (comm.rank === 0) {
      for (const seeds of inBlocks) for (const vertex of seeds.keys()) findParents(vertex, vertex + 1);
    }
    comm.barrier();
    if (!counters) return undefined;
    counters.synchronizations += rounds + 1;
    counters.traversals += hierarchy.upwardArcs.length / UP_ARC_WORDS;
    return counters;
  }

  /** The paths that only climb: those that end in the core, then in each tier, then at vertices without an edge. */
  private climb(sources: Seeds): Seeds[] {
    const { levelBlocks } = this;
    const { upwardArcs } = this.hierarchy;
    const starts = [0, ...levelBlocks.map((block) => block.firstVertex), this.csr.nonIsolatedCount];
    const found = starts.map(() => new Map<number, number>());
    const offer = (vertex: number, distance: number): void => {
      const seeds = found[Math.max(0, lastUpTo(starts, vertex))];
      if (distance < (seeds.get(vertex) ?? Infinity)) seeds.set(vertex, distance);
    };
    for (const [vertex, distance] of sources) offer(vertex, distance);
    for (let index = levelBlocks.length - 1; index >= 0; index--) {
      const { firstVertex, firstWord, upDegree } = levelBlocks[index];
      for (const [vertex, distance] of found[index + 1]) {
        const begin = firstWord + (vertex - firstVertex) * upDegree * UP_ARC_WORDS;
        for (let at = begin; at < begin + upDegree * UP_ARC_WORDS; at += UP_ARC_WORDS) {
          offer(upwardArcs[at + UP_TARGET], distance + upwardArcs[at + UP_WEIGHT]);
        }
      }
    }
    return found;
  }
}

function seedSource({ distances, parents }: Tree, seeds: Seeds, begin: number, end: number): void {
  for (const [vertex, distance] of seeds) {
    if (vertex < begin || vertex >= end || distance >= distances[vertex]) continue;
    distances[vertex] = distance;
    parents[vertex] = vertex;
  }
}
