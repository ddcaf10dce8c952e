/**
 * Thresholds that tests lower, so that small inputs take the paths of large ones. They are no options: nothing that
 * users call can set them. A worker receives its caller's with each job.
 */

export interface Knobs {
  /** The most arcs in a shard. */
  shardArcs?: number;
  /** The size of the chunks of text that workers parse. */
  chunkBytes?: number;
  /** The smallest chunk of text that the vector kernel parses. */
  vectorBytes?: number;
  /** The widest frontier, or largest bucket, that one worker keeps to itself. */
  serialFrontier?: number;
  /** The arcs that a bounded query may read before it is left to the engine. */
  localArcs?: number;
  /** The rounds of contraction, after which the rest is left as a core. */
  contractionRounds?: number;
  /** The memory of hub labels and their stored paths, which any route then repays. With 0, none are built. */
  labelBytes?: number;
  /** A hierarchy's smallest cells have 2 to this power of vertices. */
  cellShift?: number;
  /** The size from which a small question checks only the blocks that it reads. */
  checkOnReadBytes?: number;
  /** The arcs from which a graph's targets are written while it is sorted. */
  writeAheadArcs?: number;
  /** The edges from which even a sparse graph is built in partitions. */
  sparseEdges?: number;
  /** The most memory that a search's vector kernel gets. With 0, searches take their general paths. */
  kernelBytes?: number;
  /** How nearby targets are found wherever that can work, such as `balls from targets`. */
  proximity?: string;
}

const UNSET: Record<keyof Knobs, undefined> = {
  shardArcs: undefined,
  chunkBytes: undefined,
  vectorBytes: undefined,
  serialFrontier: undefined,
  localArcs: undefined,
  contractionRounds: undefined,
  labelBytes: undefined,
  cellShift: undefined,
  checkOnReadBytes: undefined,
  writeAheadArcs: undefined,
  sparseEdges: undefined,
  kernelBytes: undefined,
  proximity: undefined,
};

export const knobs: Readonly<Knobs> = { ...UNSET };

let given: Knobs = {};

/** Only those that are set, which outside tests is none. They go along with every job. */
export function givenKnobs(): Knobs {
  return given;
}

/** Replaces all knobs. An unknown name throws, or the test would pass without reaching what it is about. */
export function setKnobs(values: Knobs): void {
  const unknown = Object.keys(values).find((name) => !Object.hasOwn(UNSET, name));
  if (unknown !== undefined) throw new Error(`there is no knob named ${unknown}`);
  Object.assign(knobs, UNSET, values);
  given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

/** The knobs are this thread's, so calls must not overlap. */
export async function withKnobs<T>(values: Knobs, work: () => T | Promise<T>): Promise<T> {
  const before = { ...knobs };
  setKnobs({ ...before, ...values });
  try {
    return await work();
  } finally {
    setKnobs(before);
  }
}
