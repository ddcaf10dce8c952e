/** Answers queries for one member of a team: locally on the leader where that is enough, else on all. */
import { aborted, heaviestWeight, incomingOf, sumsAreExact } from '@eic/graph';
import type { Counters, Graph, Tree } from '@eic/graph';
import { allocateHot } from '@eic/native';
import { leastOverTeam, shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import {
  Wave,
  ancestry,
  cutBeyond,
  goalOf,
  horizonOf,
  isBounded,
  localBudget,
  meetInTheMiddle,
  searchLocally,
} from '@eic/queries';
import type { Query, Route } from '@eic/queries';
import { allocateMarks } from '@eic/search';
import type { Marks } from '@eic/search';
import type { SearchOptions } from './algorithms.js';
import { stabilizeTree, stabilizeWave } from './stable.js';
import { refuseOverflow } from './summary.js';
import { WholeSearch } from './whole.js';

/** What a team's members share. */
export interface Workspace {
  tree: Tree;
  marks: Marks;
}

export function allocateWorkspace({ network: { vertexCount, linkedCount } }: Graph): Workspace {
  const tree = {
    distances: allocateHot(Float64Array, vertexCount),
    parents: allocateHot(Int32Array, vertexCount),
  };
  return { tree, marks: allocateMarks(linkedCount) };
}

/** The leader's answer. The result is in `wave` if there is one, and otherwise in the tree. */
export interface Found {
  counters: Counters;
  /** The result holds exactly the vertices up to this distance. */
  horizon: number;
  wave?: Wave;
}

/** A search from both ends reads about this much less than one from the source. */
const MEETING_GAIN = 4;

export class Searcher {
  readonly tree: Tree;
  private readonly whole: WholeSearch;
  private readonly budget: number;
  private readonly mayOverflow: boolean;
  private forward?: Wave;
  private backward?: Wave;

  constructor(
    readonly graph: Graph,
    { tree, marks }: Workspace,
    private readonly member: Member,
  ) {
    this.tree = tree;
    this.whole = new WholeSearch(graph, tree, marks, member);
    this.budget = localBudget(graph);
    this.mayOverflow = 2 * heaviestWeight(graph.network) * graph.network.vertexCount === Infinity;
  }

  search(query: Query, options: SearchOptions): Found | undefined {
    const budget = this.budgetFor(options);
    if (budget > 0 && isBounded(query)) {
      const local = this.onLeader(() => this.searchLocally(query, options, budget));
      if (local.done) return local.answer;
    }
    return this.searchWhole(query, options);
  }

  /** The leader returns the route. */
  route(from: number, to: number, options: SearchOptions): Route | undefined {
    const { network, hierarchy } = this.graph;
    const query = { sources: [from], limit: Infinity, targets: Int32Array.of(to) };
    const budget = this.budgetFor(options) * (hierarchy ? 1 : MEETING_GAIN);
    if (budget === 0 || options.stableParents || !sumsAreExact(network)) {
      return this.routeIn(this.search(query, options), to);
    }
    const met = this.onLeader(() => {
      this.backward ??= new Wave(incomingOf(network), network.vertexCount);
      return meetInTheMiddle([this.forwardWave(), this.backward], [from, to], budget);
    });
    return met.done ? met.answer : this.routeIn(this.searchWhole(query, options, false), to);
  }

  /** Another algorithm than ours is asked for in order to see it run. */
  private budgetFor({ algorithm = 'eic', trace, localArcs }: SearchOptions): number {
    if (this.mayOverflow || trace) return 0;
    return localArcs ?? (algorithm === 'eic' ? this.budget : algorithm === 'dijkstra' ? Infinity : 0);
  }

  /** Tells the whole team whether the leader has found an answer by itself. */
  private onLeader<T>(attempt: () => T | undefined): { done: boolean; answer?: T } {
    const answer = this.member.rank === 0 ? attempt() : undefined;
    return { done: leastOverTeam(this.member, answer === undefined ? 1 : 0) === 0, answer };
  }

  private forwardWave(): Wave {
    return (this.forward ??= new Wave(this.graph.network, this.graph.network.vertexCount));
  }

  private searchLocally(query: Query, { stableParents }: SearchOptions, budget: number): Found | undefined {
    const wave = this.forwardWave();
    const horizon = searchLocally(wave, this.graph.network, query, budget);
    if (horizon === undefined) return undefined;
    if (stableParents) stabilizeWave(this.graph, wave, horizon);
    const { extensions, traversals } = wave;
    return { wave, horizon, counters: { extensions, traversals, synchronizations: 1, pulls: 0, workers: 1 } };
  }

  /** Without `cut`, distances beyond the horizon are left as they are. */
  private searchWhole(query: Query, options: SearchOptions, cut = true): Found | undefined {
    const { graph, tree, member } = this;
    const { network } = graph;
    const seeds = new Map(query.sources.map((source) => [source, 0]));
    const counters = this.whole.run(seeds, goalOf(network, query, tree.distances, options.stop), options);
    const share = shareOf(member, network.vertexCount);
    let horizon = Infinity;
    if (isBounded(query) || options.stableParents || this.mayOverflow) {
      member.barrier();
      horizon = leastOverTeam(
        member,
        member.rank === 0 ? horizonOf(network, query, tree.distances) : Infinity,
      );
      if (horizon < Infinity && cut) cutBeyond(horizon, tree.distances.subarray(...share));
      member.barrier();
    }
    if (options.stop && leastOverTeam(member, 1 - Atomics.load(options.stop, 0)) === 0) throw aborted();
    if (horizon === Infinity && this.mayOverflow) refuseOverflow(network, tree, ...share);
    if (options.stableParents) stabilizeTree(graph, tree, member);
    return counters && member.rank === 0 ? { counters, horizon } : undefined;
  }

  private routeIn(found: Found | undefined, to: number): Route | undefined {
    if (!found) return undefined;
    const { wave } = found;
    const tree = wave ?? this.tree;
    if ((wave ? wave.distanceOf(to) : tree.distances[to]) === Infinity)
      return { vertices: [], distances: [] };
    const chain = ancestry(tree, wave ? wave.entryOf(to) : to).reverse();
    return {
      vertices: wave ? chain.map((entry) => wave.vertices[entry]) : chain,
      distances: chain.map((entry) => tree.distances[entry]),
    };
  }
}
