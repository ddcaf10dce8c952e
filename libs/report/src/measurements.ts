/** What the pages read of a benchmark's results. */

export interface Means {
  ms: number;
  nFrontier: number;
  nSync: number;
  nTrav: number;
  traversals: number;
}

export interface Run extends Means {
  algorithm: string;
  sweep?: { parameter: string; best: number; points: { value: number; ms: number }[] };
  speedUp?: { search: number; withPreprocessing?: number };
}

export interface Measured {
  name: string;
  vertices: number;
  edges: number;
  highDegree: number;
  ddSkewness: number;
  averageEN: number;
  maxEN: number;
  threads: number;
  preprocessing?: { ms: number };
  runs: Run[];
  ablations: (Means & { algorithm: string; off: string })[];
  betas: (Means & { beta: number })[];
}

export interface Variant extends Measured {
  /** The graph whose weights were changed, and how. */
  family: string;
  weights: string;
}

export interface Measurements {
  graphs: Measured[];
  /** The runs with baselines, ablations and sweeps, if those were made apart. Default: `graphs`. */
  comparisons?: Measured[];
  variants?: Variant[];
}

/** In this order in every chart, so that each keeps its colour. */
export const POLICIES = ['eic-paper', 'eic'];

export function runOf(graph: Measured, algorithm: string): Run | undefined {
  return graph.runs.find((run) => run.algorithm === algorithm);
}

/** The paper's claims set its road graph apart. Roads and grids have no degrees above about 4. */
export function isRoadLike({ highDegree }: Measured): boolean {
  return highDegree <= 4;
}

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}
