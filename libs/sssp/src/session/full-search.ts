/** Runs any algorithm into a tree that has room for the whole graph. Every worker calls it at once. */
import { EVERY_VERTEX, Heap, heaviestWeight } from '@eic/core';
import type { Counters, Goal, Graph, Seeds, Tree } from '@eic/core';
import { HierarchySearch } from '@eic/hierarchy';
import type { PreparedGraph } from '@eic/hierarchy';
import type { Communicator } from '@eic/parallel';
import { dijkstra } from '../baselines/dijkstra.js';
import { createRelaxer } from '../baselines/relaxer.js';
import type { Relaxer } from '../baselines/relaxer.js';
import { searchByStepping } from '../baselines/stepping.js';
import type { EngineOptions } from '../engine/coordinator.js';
import { Engine } from '../engine/engine.js';
import { PAPER_PARAMETERS } from '../engine/heuristics.js';
import type { VertexBitmaps } from '../engine/state.js';
import type { SearchOptions } from './options.js';

/** Each algorithm's state is made when it first runs: a worker that has only one compiles it best. */
export class FullSearch {
  private heap?: Heap;
  private relaxer?: Relaxer;
  private engine?: Engine;
  private overHierarchy?: { search: HierarchySearch; core: Engine };

  constructor(
    private readonly graph: PreparedGraph,
    private readonly tree: Tree,
    private readonly bitmaps: VertexBitmaps,
    private readonly comm: Communicator,
  ) {}

  /** The coordinator returns the counters of all workers. */
  run(seeds: Seeds, goal: Goal, options: SearchOptions): Counters | undefined {
    const { tree, bitmaps, comm } = this;
    const { csr, hierarchy } = this.graph;
    const { algorithm = 'eic' } = options;
    if (algorithm === 'dijkstra') {
      return comm.rank > 0 ? undefined : dijkstra(csr, tree, seeds, goal, (this.heap ??= new Heap()));
    }
    if (algorithm !== 'eic' && algorithm !== 'eic-paper') {
      const relaxer = (this.relaxer ??= createRelaxer(csr, tree, bitmaps.settled, comm));
      return searchByStepping({ relaxer, csr, seeds, goal }, algorithm, options);
    }
    const settings = engineOptions(this.graph, goal, options);
    if (!hierarchy || algorithm === 'eic-paper') {
      return (this.engine ??= new Engine(csr, tree, bitmaps, comm)).search(seeds, settings);
    }
    const { search, core } = (this.overHierarchy ??= {
      search: new HierarchySearch(csr, hierarchy, tree, comm),
      core: new Engine(hierarchy.core, firstOf(tree, hierarchy.core.vertexCount), bitmaps, comm),
    });
    return search.search(seeds, (inCore) =>
      core.search(inCore, { ...settings, roadLike: true, goal: EVERY_VERTEX }),
    );
  }
}

/** A false file's arc may lead out of the core. No distance is found there, so it is never followed. */
function firstOf({ distances, parents }: Tree, count: number): Tree {
  return { distances: distances.subarray(0, count), parents: parents.subarray(0, count) };
}

export function engineOptions({ csr }: Graph, goal: Goal, options: SearchOptions): EngineOptions {
  const { alpha = PAPER_PARAMETERS.alpha, beta = PAPER_PARAMETERS.beta } = options;
  return {
    goal,
    paper: options.algorithm === 'eic-paper' ? { alpha, beta } : undefined,
    pulling: options.pull,
    fixedWidth: options.stepping === false ? (options.delta ?? heaviestWeight(csr) / 10) : undefined,
    trace: options.trace,
  };
}
