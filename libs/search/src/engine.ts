import type { Counters, Network, Seeds, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { follow } from './crew.js';
import { lead } from './lead.js';
import type { EngineOptions } from './lead.js';
import { routinesOf } from './routines.js';
import type { Routines } from './routines.js';
import { LIST_SLACK, SearchState } from './state.js';
import type { Marks } from './state.js';
import { ThreadKernels } from './thread-kernels.js';

/** One thread's engine. Every member of the team has one, over the same tree and marks, and runs it at once. */
export class Engine {
  private readonly state: SearchState;
  private readonly routines: Routines;

  constructor(network: Network, tree: Tree, marks: Marks, member: Member) {
    this.state = new SearchState(network, tree, marks, member, 'shared');
    this.routines = routinesOf(this.state);
  }

  /** Fills the tree. The leader returns the team's counters. */
  search(seeds: Seeds, options: EngineOptions): Counters | undefined {
    const { state } = this;
    this.reset();
    if (state.member.rank > 0) {
      follow(this.routines);
      return undefined;
    }

    for (const [vertex, distance] of seeds) state.plant(vertex, distance);
    return lead(
      this.routines,
      state.agenda.earliest(),
      options,
      (crew, eager) =>
        new ThreadKernels(this.routines, crew, options.loneFrontier ?? loneFrontier(state.network, eager)),
    );
  }

  private reset(): void {
    const { state } = this;
    const { member, marks } = state;
    fill(state.distances.subarray(...shareOf(member, state.network.vertexCount)), Infinity);
    for (const bitmap of [marks.queued, marks.reached, marks.settled, marks.held, marks.wanted]) {
      fill(bitmap.subarray(...shareOf(member, bitmap.length)), 0);
    }
    state.startAfresh();
    member.barrier();
  }
}

/** A round of the team scans a bitmap, so the larger the graph, the more it takes to repay one. */
function loneFrontier(network: Network, eager: boolean): number {
  // On roads a lone worker finds nearly all it needs in its cache.
  const least = eager ? 1 << 14 : 512;
  return Math.min(LIST_SLACK / 2, Math.max(least, network.linkedCount >>> 11));
}
