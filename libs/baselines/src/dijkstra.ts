/** Dijkstra's algorithm on one thread: the oracle that users can run, and the floor that EIC must beat. */
import type { Counters, Network, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { Heap } from './heap.js';

export function dijkstra(
  network: Network,
  { distances, parents }: Tree,
  source: number,
  heap = new Heap(),
): Counters {
  const { offsets, shards, shardShift } = network;
  let extensions = 0;
  let traversals = 0;
  fill(distances, Infinity);
  distances[source] = 0;
  parents[source] = source;
  heap.push(source, 0);
  while (heap.size > 0) {
    const distance = heap.nearestDistance;
    const vertex = heap.pop();
    if (distance > distances[vertex]) continue;
    const shard = vertex >>> shardShift;
    const { targets, weights } = shards[shard];
    const begin = offsets[vertex + shard];
    const end = offsets[vertex + shard + 1];
    if (end - begin === 1 && vertex !== source) continue;
    extensions++;
    traversals += end - begin;
    for (let arc = begin; arc < end; arc++) {
      const target = targets[arc];
      const length = distance + weights[arc];
      if (!(length < distances[target])) continue;
      distances[target] = length;
      parents[target] = vertex;
      heap.push(target, length);
    }
  }
  // No two vertices are extended at once, so each counts as a round of its own.
  return { extensions, traversals, synchronizations: extensions, pulls: 0, workers: 1 };
}
