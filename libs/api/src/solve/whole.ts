/** Runs any algorithm into a tree that has room for the whole graph. Every member of the team calls it at once. */
import { dijkstra, relaxerOf, searchByStepping } from '@eic/baselines';
import type { Relaxer } from '@eic/baselines';
import { Heap, heaviestWeight } from '@eic/graph';
import type { Counters, Goal, Graph, Seeds, Tree } from '@eic/graph';
import type { Member } from '@eic/parallel';
import { Engine, HierarchyEngine, PAPER_PARAMETERS } from '@eic/search';
import type { EngineOptions, Marks } from '@eic/search';
import type { SearchOptions } from './algorithms.js';

/** Each algorithm's state is made when it first runs: a worker that has only one compiles it best. */
export class WholeSearch {
  private heap?: Heap;
  private relaxer?: Relaxer;
  private engine?: Engine;
  private hierarchyEngine?: HierarchyEngine;

  constructor(
    private readonly graph: Graph,
    private readonly tree: Tree,
    private readonly marks: Marks,
    private readonly member: Member,
  ) {}

  /** The leader returns the team's counters. */
  run(seeds: Seeds, goal: Goal, options: SearchOptions): Counters | undefined {
    const { tree, marks, member } = this;
    const { network, hierarchy } = this.graph;
    const { algorithm = 'eic' } = options;
    if (algorithm === 'dijkstra') {
      return member.rank > 0 ? undefined : dijkstra(network, tree, seeds, goal, (this.heap ??= new Heap()));
    }
    if (algorithm !== 'eic' && algorithm !== 'eic-paper') {
      const relaxer = (this.relaxer ??= relaxerOf(network, tree, marks.settled, member));
      return searchByStepping({ relaxer, network, seeds, goal }, algorithm, options);
    }
    const engine =
      hierarchy && algorithm === 'eic'
        ? (this.hierarchyEngine ??= new HierarchyEngine(network, hierarchy, tree, marks, member))
        : (this.engine ??= new Engine(network, tree, marks, member));
    return engine.search(seeds, engineOptions(this.graph, goal, options));
  }
}

export function engineOptions({ network }: Graph, goal: Goal, options: SearchOptions): EngineOptions {
  const { alpha = PAPER_PARAMETERS.alpha, beta = PAPER_PARAMETERS.beta } = options;
  return {
    goal,
    paper: options.algorithm === 'eic-paper' ? { alpha, beta } : undefined,
    pulling: options.pull,
    fixedWidth: options.stepping === false ? (options.delta ?? heaviestWeight(network) / 10) : undefined,
    trace: options.trace,
    loneFrontier: options.loneFrontier,
  };
}
