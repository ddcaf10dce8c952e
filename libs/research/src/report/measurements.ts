/** The benchmarks that one page shows, and how its charts pick from them. */
import type { ContenderResult, GraphBench } from '../bench/results.js';

export interface Variant extends GraphBench {
  /** The graph whose weights were changed, and how. */
  family: string;
  weights: string;
}

export interface Measurements {
  graphs: GraphBench[];
  /** The runs with baselines, ablations and sweeps, if those were made apart. Default: `graphs`. */
  comparisons?: GraphBench[];
  variants?: Variant[];
}

/** In this order in every chart and table. */
export const POLICIES = ['eic-paper', 'eic'];

export function findResult(graph: GraphBench, algorithm: string): ContenderResult | undefined {
  return graph.runs.find((result) => result.algorithm === algorithm);
}

/** The paper's claims set its road graph apart. Roads and grids have no degrees above about 4. */
export function hasRoadDegrees({ highDegree }: GraphBench): boolean {
  return highDegree <= 4;
}

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}
