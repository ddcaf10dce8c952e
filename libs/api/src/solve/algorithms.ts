import { STEPPING_ALGORITHMS } from '@eic/baselines';

export const ALGORITHMS = ['eic', 'eic-paper', 'dijkstra', ...STEPPING_ALGORITHMS] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** How to search. None of it changes a distance. */
export interface Method {
  /** Default: `eic`. */
  algorithm?: Algorithm;
  /** The α and β of `eic-paper`. Default: 3 and 0.9. */
  alpha?: number;
  beta?: number;
  /** For EIC. False turns dynamic stepping off: steps are `delta` wide, or a tenth of the heaviest edge. */
  stepping?: boolean;
  /** For EIC. False turns the traversal optimization off. */
  pull?: boolean;
  /** For `delta` and `delta-star`. Default: the weight below which a vertex has about one arc. */
  delta?: number;
  /** Runs `delta` in light and heavy phases, instead of with bucket fusion. */
  lightHeavy?: boolean;
  /** For `rho`. Default: a 64th of the vertices. */
  rho?: number;
}

export interface SearchOptions extends Method {
  /** Break ties the same way for every algorithm and thread count. */
  stableParents?: boolean;
  /** A shared word. Setting it ends the search with the error ABORTED. */
  stop?: Int32Array;
  /** For tests: the arcs that a query may read before it is left to the engine. */
  localArcs?: number;
  /** Record the steps of EIC. */
  trace?: boolean;
  /** For tests: the widest frontier that one worker keeps to itself. */
  loneFrontier?: number;
}

/** Only the fields that a worker needs: a caller's options may hold what cannot be sent to one. */
export function searchOptionsOf(options: SearchOptions): SearchOptions {
  const { algorithm, alpha, beta, stepping, pull, delta, lightHeavy, rho } = options;
  const { stableParents, stop, localArcs, trace, loneFrontier } = options;
  const method = { algorithm, alpha, beta, stepping, pull, delta, lightHeavy, rho };
  return { ...method, stableParents, stop, localArcs, trace, loneFrontier };
}
