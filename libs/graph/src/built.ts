/** A graph on its way to a file. Its arcs may be on disk, so they come as streams of bytes. */
import type { Hierarchy } from './hierarchy.js';
import type { Adjacency, Graph, LightLayer, Network } from './network.js';

export interface BuiltAdjacency extends Omit<Adjacency, 'shards'> {
  readonly arcCount: number;
  /** Each chunk is valid until the next is asked for. */
  targets(): Iterable<Uint8Array>;
  /** In the type of the network's `quantiles`. */
  weights(): Iterable<Uint8Array>;
}

export type BuiltLayer = BuiltAdjacency & Pick<LightLayer, 'limit'>;

export interface BuiltNetwork extends BuiltAdjacency, Omit<Network, 'shards' | 'light' | 'reverse'> {
  readonly light?: BuiltLayer;
  readonly reverse?: BuiltAdjacency;
}

export interface BuiltGraph extends Omit<Graph, 'network' | 'hierarchy'> {
  readonly network: BuiltNetwork;
  readonly hierarchy?: Hierarchy<BuiltNetwork>;
}

export function shardCount(vertexCount: number, shardShift: number): number {
  return Math.ceil(vertexCount / 2 ** shardShift);
}
