/**
 * An analysis runs a search from each of many sources, and keeps only what it reduces them to.
 *
 * The sources are cut into groups, whose size depends on the graph and the question alone. A worker reduces a whole group
 * to one part, and the caller takes the parts in order. So even a sum of floats over all sources has the same bits with any
 * number of threads or ranks, as long as a part depends only on its group.
 */
import type { GraphPart, Position, PreparedGraph } from '@eic/graph';
import type { MethodName, Query, SearchOptions, Situation, Traits } from '@eic/search';

/** The columns that are stored with a graph, as far as kernels read them. */
export interface EdgeColumns {
  readonly all: readonly { addTo(total: number, row: number, share: number): number }[];
  rowOf(from: Position, to: Position): number;
}

/** What a worker gives to a kernel. */
export interface AnalysisContext {
  /** Turned round already, if the options say `reverse`. */
  readonly graph: PreparedGraph;
  /** The graph in the direction of travel. */
  readonly forwardGraph: PreparedGraph;
  readonly traits: Traits;
  readonly options: SearchOptions;
  /** The options' limit in the graph's quanta, or Infinity. */
  readonly limit: number;
  /** For ordinary searches of `graph`, on this worker alone. */
  readonly query: Query;
  readonly openColumns?: () => EdgeColumns;
  /** Scratch memory that outlasts the run, and that the kernels over this direction of the graph share. */
  readonly keep: <T>(key: string, create: () => T) => T;
}

/**
 * Reduces a group of sources, which have internal numbers. Undefined leaves the group to the next kernel. The part is
 * plain data that is sent to the caller: it must not view memory that the kernel will use again.
 */
export type GroupReducer<Part> = (sources: Int32Array) => Part | undefined;

export interface AnalysisKernel<Setup, Part> {
  /** The name under which its searches are reported. Absent if they are the query's, which counts them itself. */
  readonly method?: MethodName;
  /** The situation's `count` is that of the sources. */
  readonly suits: (situation: Situation, setup: Setup) => boolean;
  /** What it reads much of, besides the vertices. Default: the arcs. */
  readonly reads?: (situation: Situation, setup: Setup) => GraphPart[];
  /** About what a source costs, in arcs of a plain search. Default: all of them. */
  readonly arcsPerSearch?: (situation: Situation, setup: Setup) => number;
  /** How many sources cost no more together than one. A group is a multiple of this. */
  readonly together?: (situation: Situation, setup: Setup) => number;
  /** Prepares a worker for one run, when the first group comes to this kernel. */
  readonly create: (context: AnalysisContext, setup: Setup) => GroupReducer<Part>;
}

/** The setup is plain data, which is sent with each group. Large arrays in it should come from `allocate`, and so be shared. */
export interface Analysis<Setup, Part> {
  /** By which workers find it, in `analyses.ts`. */
  readonly name: string;
  /** The fastest first. Each that suits is the fallback of the one before, and the last must never give up. */
  readonly kernels: Readonly<Record<string, AnalysisKernel<Setup, Part>>>;
  /** The most sources in a group, where a part grows with them. */
  readonly maxGroupSize?: (situation: Situation, setup: Setup) => number;
}
