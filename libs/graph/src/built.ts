/** A graph on its way to a file. Its arcs may be on disk, so they come as streams of bytes. */
import type { Hierarchy } from './hierarchy.js';
import type { Graph, Network } from './network.js';

export interface BuiltNetwork extends Omit<Network, 'shards'> {
  /** Each chunk is valid until the next is asked for. */
  targets(): Iterable<Uint8Array>;
  /** In the type of `quantiles`. */
  weights(): Iterable<Uint8Array>;
}

export interface BuiltGraph extends Omit<Graph, 'network' | 'hierarchy'> {
  readonly network: BuiltNetwork;
  readonly hierarchy?: Hierarchy<BuiltNetwork>;
}

export function shardCount(vertexCount: number, shardShift: number): number {
  return Math.ceil(vertexCount / 2 ** shardShift);
}
