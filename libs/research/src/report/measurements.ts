/** What the pages read of a benchmark's results. */

export interface PlottedMeans {
  ms: number;
  nFrontier: number;
  nSync: number;
  nTrav: number;
  traversals: number;
}

export interface PlottedContender extends PlottedMeans {
  algorithm: string;
  sweep?: { parameter: string; best: number; points: { value: number; ms: number }[] };
  speedUp?: { search: number; withPreprocessing?: number };
}

export interface PlottedGraph {
  name: string;
  vertices: number;
  edges: number;
  highDegree: number;
  ddSkewness: number;
  averageEN: number;
  maxEN: number;
  threads: number;
  preprocessing?: { ms: number };
  runs: PlottedContender[];
  ablations: (PlottedMeans & { algorithm: string; off: string })[];
  betas: (PlottedMeans & { beta: number })[];
}

export interface Variant extends PlottedGraph {
  /** The graph whose weights were changed, and how. */
  family: string;
  weights: string;
}

export interface Measurements {
  graphs: PlottedGraph[];
  /** The runs with baselines, ablations and sweeps, if those were made apart. Default: `graphs`. */
  comparisons?: PlottedGraph[];
  variants?: Variant[];
}

/** In this order in every chart, so that each keeps its colour. */
export const POLICIES = ['eic-paper', 'eic'];

export function runOf(graph: PlottedGraph, algorithm: string): PlottedContender | undefined {
  return graph.runs.find((run) => run.algorithm === algorithm);
}

/** The paper's claims set its road graph apart. Roads and grids have no degrees above about 4. */
export function hasRoadDegrees({ highDegree }: PlottedGraph): boolean {
  return highDegree <= 4;
}

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}
