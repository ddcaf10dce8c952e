/** A query that stays near its sources costs what it visits. One that does not is left to the engine. */
import { STOP_EVERY, branchesLittle, hasEqualWeights, throwIfStopped } from '@eic/core';
import type { CsrGraph } from '@eic/core';
import type { PreparedGraph } from '@eic/hierarchy';
import { nonIsolatedTargets } from './goal.js';
import type { Query } from './goal.js';
import type { IncrementalDijkstra } from './incremental-dijkstra.js';

const MIN_BUDGET = 1024;

/** The arcs that a local search may read: about a fifth of the time that the engine takes for the whole graph. */
export function localBudget({ csr, hierarchy }: PreparedGraph): number {
  const { arcCount, nonIsolatedCount } = csr;
  if (hierarchy) return Math.max(MIN_BUDGET, arcCount / 64);
  const work = branchesLittle(csr) ? arcCount : nonIsolatedCount;
  return Math.max(MIN_BUDGET, work / (hasEqualWeights(csr) ? 64 : 8));
}

/** Returns the horizon, or undefined once the budget is spent. Entries beyond the horizon are not final. */
export function searchLocally(
  search: IncrementalDijkstra,
  csr: CsrGraph,
  query: Query,
  budget: number,
  stop?: Int32Array,
): number | undefined {
  const targets = nonIsolatedTargets(csr, query);
  if (query.sources.length + (targets?.length ?? 0) > budget) return undefined;
  const waiting = new Set(targets);
  let horizon = targets?.length === 0 ? 0 : query.limit;
  search.start(query.sources);
  for (let distance; (distance = search.nextDistance()) <= horizon && distance < Infinity;) {
    if (search.extensions % STOP_EVERY === 0) throwIfStopped(stop);
    if (search.traversals > budget) return undefined;
    const vertex = search.settleNext(horizon);
    if (waiting.size > 0 && waiting.delete(vertex) && waiting.size === 0) horizon = distance;
  }
  return horizon;
}
