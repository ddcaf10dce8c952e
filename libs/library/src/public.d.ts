/**
 * eic: exact shortest paths on big graphs. Every call does its work on other threads.
 *
 * This file is the library's whole public surface. The implementation is checked against it.
 */

/** An id as the input spells it. Numbers stand for their text: 7 and '7' are one vertex. */
export type VertexId = string | number | bigint;

export type ErrorCode =
  | 'BAD_INPUT'
  | 'BAD_USAGE'
  | 'UNKNOWN_VERTEX'
  | 'DAMAGED_FILE'
  | 'NEWER_FORMAT'
  | 'IO_FAILURE'
  | 'LIMIT_EXCEEDED'
  | 'VERIFY_FAILED'
  | 'WORKER_FAILED'
  | 'OUTPUT_CLOSED'
  | 'ABORTED'
  | 'CLOSED';

/** Every failure that eic foresees. `code` is stable; the wording is not. */
export class EicError extends Error {
  private constructor();
  readonly code: ErrorCode;
  readonly details: { hint?: string; file?: string; line?: number };
}

export interface Progress {
  phase: string;
  unit: 'bytes' | 'edges' | 'rows' | 'searches';
  done: number;
  /** Unknown for a pipe. */
  total?: number;
}

export interface CallOptions {
  /** Ends the call with the code ABORTED. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface BuildOptions extends CallOptions {
  /** Keep one-way arcs. Default: every edge can be crossed both ways. */
  directed?: boolean;
  /** Default: the cores available, and one for a small graph. */
  threads?: number;
  /** Bytes of edges that may be held in memory. Default: half of the machine's. */
  memory?: number;
  /** Where the rest goes. Default: the system's temporary folder. */
  tempDir?: string;
  /** Hears of each guess or fallback, in one line. */
  onNotice?: (notice: string) => void;
}

/** The options of `eic convert`. */
export interface ConvertOptions extends BuildOptions {
  /** Default: found from the content. */
  format?:
    | 'dimacs'
    | 'edgelist'
    | 'csv'
    | 'json'
    | 'ndjson'
    | 'mtx'
    | 'metis'
    | 'konect'
    | 'pajek'
    | 'graphalytics'
    | 'gap';
  /** A column by name or by position from 1, or a JSON key. */
  from?: string;
  to?: string;
  weight?: string;
  unweighted?: boolean;
  /** For rows whose weight is empty. Default: refuse them. */
  missingWeight?: 'skip' | number;
  skipLines?: number;
  delimiter?: string;
  comments?: string;
  decimalMark?: '.' | ',';
  encoding?: string;
}

export interface ConvertReport {
  format: string;
  vertices: number;
  edges: number;
  /** Self-loops dropped, and parallel edges merged. */
  loops: number;
  duplicates: number;
  bytes: number;
  /** The time of each phase. */
  ms: Record<string, number>;
}

/** Reads a graph in any supported format, and writes it as an `.eicg` file. */
export function convert(input: string, output: string, options?: ConvertOptions): Promise<ConvertReport>;

export interface OpenOptions extends ConvertOptions {
  /** Check the file's checksums. Default: true. */
  check?: boolean;
}

/** Maps an `.eicg` file. Anything else that `convert` reads goes through a temporary one. */
export function openGraph(path: string, options?: OpenOptions): Promise<Graph>;

/** Either every edge has a weight, or none has and all weigh 1. */
export type Edge =
  | readonly [source: VertexId, target: VertexId, weight?: number]
  | { source: VertexId; target: VertexId; weight?: number };

export interface EdgesOptions extends BuildOptions {
  /** Vertices in the order that results should have, and any that have no edge. */
  vertices?: Iterable<VertexId>;
}

export function graphFromEdges(
  edges: Iterable<Edge> | AsyncIterable<Edge>,
  options?: EdgesOptions,
): Promise<Graph>;

/** The part of a graphology graph that eic reads. */
export interface GraphologyLike<Attributes> {
  readonly directedSize: number;
  nodes(): string[];
  edgeEntries(): Iterable<{ source: string; target: string; attributes: Attributes; undirected: boolean }>;
}

export interface GraphologyOptions<Attributes> extends BuildOptions {
  /** An edge attribute, or a function. Default: `weight`, if the edges have it. */
  weight?: string | ((attributes: Attributes) => number);
}

/** Directed edges keep their direction, unless `directed` is false. */
export function graphFromGraphology<Attributes extends object>(
  graph: GraphologyLike<Attributes>,
  options?: GraphologyOptions<Attributes>,
): Promise<Graph>;

export interface SearchOptions extends CallOptions {
  /** All give the same distances. Default: `eic`. */
  algorithm?: 'eic' | 'eic-paper' | 'dijkstra' | 'delta' | 'delta-star' | 'rho' | 'bellman-ford';
}

export interface PathOptions extends SearchOptions {
  /** Break ties the same way for every algorithm and thread count. */
  stableParents?: boolean;
}

export interface SolveOptions extends PathOptions {
  /** Search no further than this distance, inclusive. What lies beyond counts as unreachable. */
  limit?: number;
  /** Stop once these are settled. What lies beyond the farthest counts as unreachable. */
  targets?: Iterable<VertexId>;
  /** Check the result against the graph. */
  verify?: boolean;
}

export interface MatrixOptions extends SearchOptions {
  limit?: number;
}

/** A vertex's index is its place in vertex order. These calls still work after `close`. */
export interface Vertices {
  readonly vertexCount: number;
  idAt(index: number): string;
  /** -1 if the graph has no such vertex. */
  indexOf(id: VertexId): number;
}

/** An open graph with its workers, which stay warm. Calls may overlap: they run one after another. */
export interface Graph extends Vertices {
  readonly edgeCount: number;
  readonly directed: boolean;
  /** One search. From several sources, each vertex gets the nearest. */
  solve(sources: VertexId | Iterable<VertexId>, options?: SolveOptions): Promise<ShortestPaths>;
  /** Undefined if there is no path. */
  path(from: VertexId, to: VertexId, options?: PathOptions): Promise<Route | undefined>;
  /** A row for each source, with a distance for each target. Default: every vertex. */
  matrix(
    sources: Iterable<VertexId>,
    targets?: Iterable<VertexId>,
    options?: MatrixOptions,
  ): Promise<Float64Array[]>;
  /** Lets the calls under way finish, then releases the workers and the mapping. Later calls fail with CLOSED. */
  close(): Promise<void>;
}

export interface Route {
  readonly distance: number;
  readonly vertices: string[];
  /** From the first vertex to each. */
  readonly distances: Float64Array;
}

/** The result of a search. It is a copy, and outlives its graph. */
export interface ShortestPaths extends Vertices {
  /** Of the search alone. */
  readonly ms: number;
  /** The indices of the reached vertices, in rising order. */
  readonly reached: Int32Array;
  /** By index, with Infinity for unreachable. After a search that stayed local, the first use builds it. */
  readonly distances: Float64Array;
  /** By index, with -1 for unreachable. A source is its own parent. */
  readonly parents: Int32Array;
  distanceTo(id: VertexId): number;
  /** The ids from the nearest source to this vertex. Undefined if it is unreachable. */
  pathTo(id: VertexId): string[] | undefined;
  sourceOf(id: VertexId): string | undefined;
}
