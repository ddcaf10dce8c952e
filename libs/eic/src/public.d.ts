/**
 * eic: exact shortest paths on big graphs. Every call does its work on other threads.
 *
 * This file is the library's whole public surface. The implementation is checked against it.
 */
import type { LibraryOptions } from './options/types.js'; // The build writes each of these types out as an interface.

declare global {
  /** For programs that are compiled without the types of `await using`. */
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** A path, or a `file:` URL as a string or an object. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/**
 * An id as the input spells it. Numbers stand for their text: 7 and '7' are one vertex. In a search of a graph with
 * coordinates, `'@40.75,-73.99'` stands for the place at that latitude and longitude, which moves as `snap` says.
 */
export type VertexId = string | number | bigint;

/** A value of a stored column. Null if it is missing. */
export type Cell = string | number | null;

/** A column that `keep` or `nodes` stored. */
export interface Column {
  name: string;
  of: 'edge' | 'vertex';
  type: 'integer' | 'number' | 'text';
}

/** A line in GeoJSON. A point is a longitude and a latitude. For streets that cross the date line, see `LineFeature`. */
export interface Feature {
  type: 'Feature';
  geometry: { type: 'LineString'; coordinates: [number, number][] } | null;
  properties: Record<string, Cell | Cell[]>;
  /** Only on a route's feature: the credit that its data needs, if any. */
  attribution?: string;
}

/** On a graph with shapes, a line that crosses the date line is cut there. Assign a `Feature` to this type to handle both cases. */
export interface LineFeature extends Omit<Feature, 'geometry'> {
  geometry: Feature['geometry'] | { type: 'MultiLineString'; coordinates: [number, number][][] };
}

/** A point in GeoJSON. It has no geometry if its vertex has no coordinates. */
export interface PointFeature {
  type: 'Feature';
  geometry: { type: 'Point'; coordinates: [number, number] } | null;
  properties: Record<string, Cell>;
}

export interface FeatureCollection {
  type: 'FeatureCollection';
  /** The credit that the data needs, if any. */
  attribution?: string;
  features: Feature[];
}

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

export type CallOptions = LibraryOptions<'CallOptions'>;

export type BuildOptions = LibraryOptions<'BuildOptions'>;

/** The options of `eic convert`. */
export type ConvertOptions = LibraryOptions<'ConvertOptions'>;

export interface ConvertReport {
  format: string;
  vertices: number;
  edges: number;
  /** Self-loops dropped, and parallel edges merged. */
  loops: number;
  duplicates: number;
  bytes: number;
  /** With `quantize`: the quantum, which `'auto'` chooses. */
  quantize?: number;
  /** With `quantize`: the most that it changed a weight. */
  largestChange?: number;
  /** What was counted while streets were read, such as turn restrictions. */
  streets?: Record<string, number>;
  /** With `changes` or `avoid`: how many edges got another weight, were closed, and were added. */
  changes?: { changed: number; closed: number; added: number };
  /** The time of each phase. */
  ms: Record<string, number>;
}

/** How `convert` would read its input. */
export interface ConvertPreview {
  format: string;
  /** Whether each of `edges` runs one way only. */
  directed: boolean;
  /** False if only the start of the input was read. */
  complete: boolean;
  /** A table's columns, or the keys of JSON's records. One without a role is not read. */
  columns?: { name: string; role?: string }[];
  /** Which columns were chosen, in words. */
  reading: string[];
  /** The first few, before any is merged or quantized. */
  edges: { source: string; target: string; weight: number }[];
}

/** Reads the start of a graph and writes nothing, so the output may be undefined. */
export function convert(
  input: FilePath | readonly FilePath[],
  output: FilePath | undefined,
  options: ConvertOptions & { dryRun: true },
): Promise<ConvertPreview>;
/** Reads a graph in any supported format, or a list of its parts, and writes it as an `.eicg` file. */
export function convert(
  input: FilePath | readonly FilePath[],
  output: FilePath,
  options?: ConvertOptions,
): Promise<ConvertReport>;

/** An `.eicg` file must agree with `directed` and `unweighted`. The other options for reading get a notice. */
export type OpenOptions = LibraryOptions<'OpenOptions'>;

/** Maps an `.eicg` file. Anything else that `convert` reads goes through a temporary one. */
export function openGraph(path: FilePath | readonly FilePath[], options?: OpenOptions): Promise<Graph>;

/** Either every edge has a weight, or none has and all weigh 1. */
export type Edge =
  | readonly [source: VertexId, target: VertexId, weight?: number]
  | { source: VertexId; target: VertexId; weight?: number };

/** A new weight for the edge between two vertices of the graph. Infinity closes it, as `'closed'` does. */
export type Change =
  | readonly [source: VertexId, target: VertexId, weight: number | 'closed']
  | { source: VertexId; target: VertexId; weight: number | 'closed' };

/** `threads` and `onNotice` default to those that the graph was opened with. */
export type ChangeOptions = LibraryOptions<'ChangeOptions'>;

export type EdgesOptions = LibraryOptions<'EdgesOptions'>;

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

export type GraphologyOptions<Attributes> = LibraryOptions<'GraphologyOptions', Attributes>;

/** Directed edges keep their direction, unless `directed` is false. */
export function graphFromGraphology<Attributes extends object>(
  graph: GraphologyLike<Attributes>,
  options?: GraphologyOptions<Attributes>,
): Promise<Graph>;

export type SearchOptions = LibraryOptions<'SearchOptions'>;

export type PathOptions = LibraryOptions<'PathOptions'>;

export type RouteOptions = LibraryOptions<'RouteOptions'>;

/** A result that was asked for with `geojson: true`. */
export type WithGeoJson<Result extends Route | ShortestPaths> = Result & Required<Pick<Result, 'geojson'>>;

/** Routes are compared by their lengths alone. */
export type Comparing = RouteOptions & { compare: Graph; distancesOnly: true };

export type SolveOptions = LibraryOptions<'SolveOptions'>;

export type MatrixOptions = LibraryOptions<'MatrixOptions'>;

export type PairOptions = LibraryOptions<'PairOptions'>;

/** Any of these makes a table a list of pairs. */
export type ByPairs = PairOptions & ({ closest: number } | { reached: true } | { sum: readonly string[] });

/** A row of a list of sources or targets. Several may share a vertex, and each counts. */
export interface ListedVertex {
  id: VertexId;
  /** What results call it. Default: its vertex's id. */
  label?: string;
  /** What a target is worth to `access`. Either every row has one, or none has and all count as 1. */
  amount?: number;
}

/** A row that is given in degrees, and is snapped as `@LAT,LON` is. An `id` beside them is not read. */
export interface ListedPlace extends Omit<ListedVertex, 'id'> {
  lat: number;
  lon: number;
}

export interface SourceTargetPair {
  source: string;
  /** With `closest`: from 1. */
  rank?: number;
  target: string;
  distance: number;
  /** With `sum`. */
  columns?: Record<string, Cell>;
}

export type AccessOptions = LibraryOptions<'AccessOptions'>;

export interface Access {
  /** In vertex order, or that of `sources`. Only `show` gives `columns`, and only `compare` gives `before`. */
  readonly rows: { source: string; total: number; before?: number; columns?: Record<string, Cell> }[];
  /** With `geojson`: a point for each row. */
  readonly geojson?: { type: 'FeatureCollection'; attribution?: string; features: PointFeature[] };
}

export type IsochroneOptions = LibraryOptions<'IsochroneOptions'>;

/** All that lies within a limit. It holds the bands of lower limits. */
export interface BandFeature {
  type: 'Feature';
  geometry: { type: 'MultiPolygon'; coordinates: [number, number][][][] };
  /** Several sources under `nearest` give no `source`. A place with a label has `snap_metres`. */
  properties: { source?: string; snap_metres?: number; limit: number };
}

/** The part of the street between two vertices that lies within a limit, and within no lower one. */
export interface StreetFeature {
  type: 'Feature';
  geometry: NonNullable<LineFeature['geometry']>;
  properties: BandFeature['properties'] & { from: string; to: string };
}

export interface Isochrones<Each = BandFeature> extends Omit<FeatureCollection, 'features'> {
  features: Each[];
}

export type CentralityOptions = LibraryOptions<'CentralityOptions'>;

/** It has the measures that were asked for. One that is not defined for it is null. */
export interface CentralityRow {
  vertex?: string;
  /** With `edges`, in place of the vertex. */
  source?: string;
  target?: string;
  closeness?: number | null;
  harmonic?: number | null;
  eccentricity?: number | null;
  betweenness?: number | null;
  /** With `show`. */
  columns?: Record<string, Cell>;
}

export interface Centrality {
  /** In vertex order, or that of `sources`. With `top`, the highest comes first. */
  readonly rows: CentralityRow[];
  /** From a source to another vertex that it reaches. Null if none reaches any. */
  readonly meanDistance: number | null;
  /** With `geojson`: a point for each row, or with `edges` a line. */
  readonly geojson?: {
    type: 'FeatureCollection';
    attribution?: string;
    features: (PointFeature | Feature)[];
  };
}

/** A vertex's index is its place in vertex order. These calls still work after `close`. */
export interface Vertices {
  readonly vertexCount: number;
  idAt(index: number): string;
  /** -1 if the graph has no such vertex. */
  indexOf(id: VertexId): number;
}

/** An open graph with its workers, which stay warm. Calls may overlap, and short ones overtake long tables and lists of routes. */
export interface Graph extends Vertices {
  readonly edgeCount: number;
  readonly directed: boolean;
  /** The columns that were stored with it. */
  columns(): Column[];
  /** The vertex with an edge that is nearest to a place, along a great circle. */
  nearest(latitude: number, longitude: number): { vertex: string; meters: number };
  /** One search. From several sources, each vertex gets the nearest. */
  solve(
    sources: VertexId | Iterable<VertexId>,
    options: SolveOptions & { compare: Graph; geojson: true },
  ): Promise<WithGeoJson<ComparedPaths>>;
  solve(
    sources: VertexId | Iterable<VertexId>,
    options: SolveOptions & { compare: Graph },
  ): Promise<ComparedPaths>;
  solve(
    sources: VertexId | Iterable<VertexId>,
    options: SolveOptions & { geojson: true },
  ): Promise<WithGeoJson<ShortestPaths>>;
  solve(sources: VertexId | Iterable<VertexId>, options?: SolveOptions): Promise<ShortestPaths>;
  /** The length of a route in both graphs. */
  path(from: VertexId, to: VertexId, options: Comparing): Promise<ComparedRoute>;
  /** Undefined if there is no path. */
  path(
    from: VertexId,
    to: VertexId,
    options: RouteOptions & { geojson: true },
  ): Promise<WithGeoJson<Route> | undefined>;
  path(from: VertexId, to: VertexId, options?: RouteOptions): Promise<Route | undefined>;
  /** The lengths of many routes in both graphs. */
  paths(
    pairs: Iterable<readonly [from: VertexId, to: VertexId]>,
    options: Comparing,
  ): Promise<ComparedRoute[]>;
  /** Many routes, in the order of their pairs. The workers share them, and a route costs no call of its own. */
  paths(
    pairs: Iterable<readonly [from: VertexId, to: VertexId]>,
    options: RouteOptions & { geojson: true },
  ): Promise<(WithGeoJson<Route> | undefined)[]>;
  paths(
    pairs: Iterable<readonly [from: VertexId, to: VertexId]>,
    options?: RouteOptions,
  ): Promise<(Route | undefined)[]>;
  /** The pairs of each source in turn. Undefined stands for every vertex. */
  matrix(
    sources: Iterable<VertexId | ListedVertex | ListedPlace> | undefined,
    targets: Iterable<VertexId | ListedVertex | ListedPlace> | undefined,
    options: ByPairs,
  ): Promise<SourceTargetPair[]>;
  /** A row for each source, with a distance for each target. Default: every vertex. A table that cannot fit in memory is refused. */
  matrix(
    sources: Iterable<VertexId>,
    targets?: Iterable<VertexId>,
    options?: MatrixOptions,
  ): Promise<Float64Array[]>;
  /** The same pairs, a source at a time. */
  matrixRows(
    sources: Iterable<VertexId | ListedVertex | ListedPlace> | undefined,
    targets: Iterable<VertexId | ListedVertex | ListedPlace> | undefined,
    options: ByPairs,
  ): AsyncIterable<SourceTargetPair[]>;
  /** The same rows one at a time, for a table of any size. Only a few are computed ahead of the loop that takes them. */
  matrixRows(
    sources: Iterable<VertexId>,
    targets?: Iterable<VertexId>,
    options?: MatrixOptions,
  ): AsyncIterable<Float64Array>;
  /** For each source, the number of targets within `limit`, or the sum of their amounts. */
  access(
    targets: Iterable<VertexId | ListedVertex | ListedPlace>,
    options: AccessOptions & { limit: number },
  ): Promise<Access>;
  /** The streets within each of `bands` from each source, as GeoJSON. */
  isochrone(
    sources: VertexId | Iterable<VertexId | ListedVertex>,
    options: IsochroneOptions & { bands: readonly number[]; streets: true },
  ): Promise<Isochrones<StreetFeature>>;
  /** The area within each of `bands` from each source, as GeoJSON. */
  isochrone(
    sources: VertexId | Iterable<VertexId | ListedVertex>,
    options: IsochroneOptions & { bands: readonly number[]; streets?: false },
  ): Promise<Isochrones>;
  isochrone(
    sources: VertexId | Iterable<VertexId | ListedVertex>,
    options: IsochroneOptions & { bands: readonly number[] },
  ): Promise<Isochrones<BandFeature | StreetFeature>>;
  /** How central each vertex is, by the measures that `measure` names. It runs a search from every source. */
  centrality(options: CentralityOptions): Promise<Centrality>;
  /** The largest finite distance, and its two ends. */
  diameter(options?: CallOptions): Promise<Diameter>;
  /** A new graph with these changes, and with workers of its own. This one stays as it is, and either may be closed first. */
  with(options: ChangeOptions): Promise<Graph>;
  /** Lets the calls under way finish, then releases the workers and the mapping. Later calls fail with CLOSED. */
  close(): Promise<void>;
  /** The same, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

export interface Diameter {
  /** What `path` gives for the two ends. If no distance is positive it is 0, and both are the first vertex. */
  readonly distance: number;
  readonly from: string;
  readonly to: string;
  /** How many searches it took. */
  readonly searches: number;
}

export interface Route {
  readonly distance: number;
  readonly vertices: string[];
  /** From the first vertex to each. */
  readonly distances: Float64Array;
  /** With `show` or `sum`: each column's value at each vertex. With `distancesOnly`, only at the last. */
  readonly columns?: Record<string, Cell[]>;
  /** With `geojson`. */
  readonly geojson?: Feature;
}

/** With `compare`, every pair has a result. A graph without a path between them gives Infinity. */
export interface ComparedRoute extends Route {
  /** The distance in the other graph. */
  readonly before: number;
}

export interface ReachedVertex {
  vertex: string;
  distance: number;
  parent: string;
  /** With `show` or `sum`. */
  columns?: Record<string, Cell>;
}

/** The result of a search. It is a copy, and outlives its graph. */
export interface ShortestPaths extends Vertices {
  /** Of the search alone. */
  readonly ms: number;
  /** The indices of the reached vertices, in rising order. */
  readonly reached: Int32Array;
  /** By index, with Infinity for unreachable. After a search that stayed local, the first use builds it. */
  readonly distances: Float64Array;
  /** By index, with -1 for unreachable. A source is its own parent. A place inside an edge has an index from `vertexCount` on, which `idAt` names. */
  readonly parents: Int32Array;
  /** With `geojson`: a line for each edge of the tree. */
  readonly geojson?: FeatureCollection;
  /** With `compare`: the same search of the other graph. */
  readonly before?: ShortestPaths;
  distanceTo(id: VertexId): number;
  /** The values of `show` and `sum` at a vertex. Undefined if it is unreachable. */
  columnsAt(id: VertexId): Record<string, Cell> | undefined;
  /** The ids from the nearest source to this vertex; after a `reverse` search, the other way. Undefined if it is unreachable. */
  pathTo(id: VertexId): string[] | undefined;
  sourceOf(id: VertexId): string | undefined;
  /** What `JSON.stringify` writes. */
  toJSON(): { ms: number; reached: ReachedVertex[]; before?: { ms: number; reached: ReachedVertex[] } };
}

export interface ComparedPaths extends ShortestPaths {
  readonly before: ShortestPaths;
}
