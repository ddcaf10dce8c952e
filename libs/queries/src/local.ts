/** A query that stays near its sources costs what it visits. One that does not is left to the engine. */
import { branchesLittle } from '@eic/graph';
import type { Graph, Network } from '@eic/graph';
import { linkedTargets } from './goal.js';
import type { Query } from './goal.js';
import type { Wave } from './wave.js';

const LEAST_BUDGET = 1024;

/** The arcs that a local search may read: about a fifth of the time that the engine takes for the whole graph. */
export function localBudget({ network, hierarchy }: Graph): number {
  const { arcCount, linkedCount } = network;
  if (hierarchy) return Math.max(LEAST_BUDGET, arcCount / 64);
  return Math.max(LEAST_BUDGET, branchesLittle(network) ? arcCount / 8 : linkedCount / 8);
}

/** Returns the horizon, or undefined once the budget is spent. Entries beyond the horizon are not final. */
export function searchLocally(
  wave: Wave,
  network: Network,
  query: Query,
  budget: number,
): number | undefined {
  const targets = linkedTargets(network, query);
  if (query.sources.length + (targets?.length ?? 0) > budget) return undefined;
  const waiting = new Set(targets);
  let horizon = targets?.length === 0 ? 0 : query.limit;
  wave.start(query.sources);
  for (let distance; (distance = wave.nextDistance()) <= horizon && distance < Infinity;) {
    if (wave.traversals > budget) return undefined;
    const vertex = wave.settleNext(horizon);
    if (waiting.size > 0 && waiting.delete(vertex) && waiting.size === 0) horizon = distance;
  }
  return horizon;
}
