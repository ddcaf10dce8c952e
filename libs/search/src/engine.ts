import type { Counters, Network, Seeds, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { AdaptivePolicy, pushesEagerly } from './adaptive-policy.js';
import { Crew, follow } from './crew.js';
import type { Parameters } from './heuristics.js';
import { runSteps } from './loop.js';
import { PaperPolicy } from './paper-policy.js';
import { routinesOf } from './routines.js';
import type { Routines } from './routines.js';
import { Schedule } from './schedule.js';
import type { Rules } from './schedule.js';
import { LIST_SLACK, SearchState } from './state.js';
import type { Marks } from './state.js';
import { Tally } from './step.js';
import { ThreadKernels } from './thread-kernels.js';
import { traced } from './trace.js';

export interface EngineOptions extends Rules {
  /** Record every step. */
  trace?: boolean;
  /** Follow the paper's policy, with these parameters, instead of ours. */
  paper?: Parameters;
  /** The widest frontier that one worker keeps to itself. Tests lower it, to bring the team in on small graphs. */
  loneFrontier?: number;
  /** The network has long paths, whatever its degrees say. */
  roadLike?: boolean;
}

/** One worker's engine. Every member of the team has one, over the same tree and marks, and runs it at once. */
export class Engine {
  private readonly state: SearchState;
  private readonly routines: Routines;

  constructor(network: Network, tree: Tree, marks: Marks, member: Member) {
    this.state = new SearchState(network, tree, marks, member);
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

    const { network, tally } = state;
    for (const [vertex, distance] of seeds) {
      state.distances[vertex] = distance;
      state.parents[vertex] = vertex;
      if (vertex < network.linkedCount) state.agenda.near.add(vertex, distance);
    }
    const eager = options.roadLike ?? pushesEagerly(network);
    const crew = new Crew(this.routines);
    const kernels = new ThreadKernels(
      this.routines,
      crew,
      options.loneFrontier ?? loneFrontier(network, eager),
    );
    const policy = options.paper
      ? new PaperPolicy(network, kernels, options.paper)
      : new AdaptivePolicy(network, kernels, eager);
    const steps = options.trace ? [] : undefined;
    const counts = runSteps(
      steps ? traced(kernels, steps) : kernels,
      new Schedule(network, policy, tally, options),
      state.agenda.earliest(),
    );
    crew.dismiss();
    return {
      ...counts,
      extensions: tally.extensions,
      traversals: tally.traversals,
      workers: 1 + crew.busy.size,
      steps,
    };
  }

  private reset(): void {
    const { state } = this;
    const { member, marks } = state;
    fill(state.distances.subarray(...shareOf(member, state.network.vertexCount)), Infinity);
    for (const bitmap of [marks.queued, marks.reached, marks.settled, marks.held, marks.wanted]) {
      fill(bitmap.subarray(...shareOf(member, bitmap.length)), 0);
    }
    state.agenda.clear();
    state.tally = new Tally();
    state.reachedAsOwner.size = 0;
    member.barrier();
  }
}

/** A round of the team scans a bitmap, so the larger the graph, the more it takes to repay one. */
function loneFrontier(network: Network, eager: boolean): number {
  // On roads a lone worker finds nearly all it needs in its cache.
  const least = eager ? 1 << 14 : 512;
  return Math.min(LIST_SLACK / 2, Math.max(least, network.linkedCount >>> 11));
}
