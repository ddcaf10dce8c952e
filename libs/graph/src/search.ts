/** What every algorithm produces, by internal number. A parent means something only at a finite distance. */
export interface Tree {
  readonly distances: Float64Array;
  readonly parents: Int32Array;
}

/** The work of one search, before the paper's normalization. */
export interface Counters {
  /** Paths extended: a vertex counts again each time its distance improves and is extended anew. */
  extensions: number;
  synchronizations: number;
  /** Arcs relaxed by a push, or asked along by a pull. */
  traversals: number;
  /** Steps that pulled. */
  pulls: number;
  /** Workers that traversed an arc. */
  workers: number;
}

/** Where a search starts: vertices, each with the distance that it has already. */
export type Seeds = ReadonlyMap<number, number>;
