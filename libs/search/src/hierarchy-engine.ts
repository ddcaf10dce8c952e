/**
 * A search over a hierarchy: climb from the sources to the core, search the core, then sweep down.
 */
import { CLIMB_TARGET, CLIMB_WEIGHT, CLIMB_WORDS, EVERY_VERTEX, lastUpTo, tiersOf } from '@eic/graph';
import type { Counters, Hierarchy, Network, Seeds, Tier, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { Engine } from './engine.js';
import type { EngineOptions } from './lead.js';
import type { Marks } from './state.js';
import { sweeperOf } from './sweep.js';
import type { Sweeper } from './sweep.js';

/** Smaller tiers are swept by the leader alone. */
const SHARED_TIER = 2048;

export class HierarchyEngine {
  private readonly core: Engine;
  private readonly tiers: Tier[];
  private readonly lastSharedRound: number;
  private readonly sweeper: Sweeper;

  constructor(
    private readonly network: Network,
    private readonly hierarchy: Hierarchy,
    private readonly tree: Tree,
    marks: Marks,
    private readonly member: Member,
  ) {
    this.core = new Engine(hierarchy.core, tree, marks, member);
    this.tiers = tiersOf(hierarchy);
    this.lastSharedRound = this.tiers.find((tier) => tier.count >= SHARED_TIER)?.round ?? -1;
    this.sweeper = sweeperOf(network, hierarchy, tree);
  }

  /** As `Engine.search`. */
  search(sources: Seeds, options: EngineOptions): Counters | undefined {
    const { network, hierarchy, tree, tiers, member } = this;
    const { sweep, findParents } = this.sweeper;
    const [inCore, ...inTiers] = this.climb(sources);
    const counters = this.core.search(inCore, { ...options, roadLike: true, goal: EVERY_VERTEX });
    let rounds = 0;
    tiers.forEach((tier, index) => {
      const shared = tier.round <= this.lastSharedRound;
      if (shared && tier.round !== tiers[index - 1]?.round) {
        member.barrier();
        rounds++;
      }
      if (!shared && member.rank > 0) return;
      const { firstVertex, count } = tier;
      const [begin, end] = shared ? shareOf(member, count, firstVertex) : [firstVertex, firstVertex + count];
      sweep(tier, begin, end);
      plant(tree, inTiers[index], begin, end);
    });
    const [begin, end] = shareOf(member, network.vertexCount - network.linkedCount, network.linkedCount);
    fill(tree.distances.subarray(begin, end), Infinity);
    plant(tree, inTiers[tiers.length], begin, end);

    member.barrier();
    findParents(...shareOf(member, hierarchy.core.vertexCount));
    if (member.rank === 0) {
      for (const seeds of inTiers) for (const vertex of seeds.keys()) findParents(vertex, vertex + 1);
    }
    member.barrier();
    if (!counters) return undefined;
    counters.synchronizations += rounds + 1;
    counters.traversals += hierarchy.climbs.length / CLIMB_WORDS;
    return counters;
  }

  /** The paths that only climb: those that end in the core, then in each tier, then at vertices without an edge. */
  private climb(sources: Seeds): Seeds[] {
    const { tiers } = this;
    const { climbs } = this.hierarchy;
    const starts = [0, ...tiers.map((tier) => tier.firstVertex), this.network.linkedCount];
    const found = starts.map(() => new Map<number, number>());
    const offer = (vertex: number, distance: number): void => {
      const seeds = found[Math.max(0, lastUpTo(starts, vertex))];
      if (distance < (seeds.get(vertex) ?? Infinity)) seeds.set(vertex, distance);
    };
    for (const [vertex, distance] of sources) offer(vertex, distance);
    for (let index = tiers.length - 1; index >= 0; index--) {
      const { firstVertex, firstWord, arity } = tiers[index];
      for (const [vertex, distance] of found[index + 1]) {
        const begin = firstWord + (vertex - firstVertex) * arity * CLIMB_WORDS;
        for (let at = begin; at < begin + arity * CLIMB_WORDS; at += CLIMB_WORDS) {
          offer(climbs[at + CLIMB_TARGET], distance + climbs[at + CLIMB_WEIGHT]);
        }
      }
    }
    return found;
  }
}

function plant({ distances, parents }: Tree, seeds: Seeds, begin: number, end: number): void {
  for (const [vertex, distance] of seeds) {
    if (vertex < begin || vertex >= end || distance >= distances[vertex]) continue;
    distances[vertex] = distance;
    parents[vertex] = vertex;
  }
}
