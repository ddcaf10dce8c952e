/**
 * Finds witnesses of up to three arcs from one source to a few targets. The last arc of a path is read from the target's
 * side, so a search costs the square of a row's length and not its cube, and ends as soon as every target has a witness.
 */
import type { DynamicRows } from './dynamic-rows.js';

export class WitnessFinder {
  /** Arcs read so far. */
  work = 0;
  /** The targets that have no witness yet, and how long one may be. */
  readonly targets: Int32Array;
  readonly limits: Float64Array;
  targetCount = 0;
  /** Infinity between searches. */
  private readonly distances: Float64Array;
  private readonly seen: Int32Array;
  private seenCount = 0;

  constructor(vertexCount: number) {
    this.targets = new Int32Array(vertexCount);
    this.limits = new Float64Array(vertexCount);
    this.distances = new Float64Array(vertexCount).fill(Infinity);
    this.seen = new Int32Array(vertexCount + 1);
  }

  /** Takes as targets the heads of a row, from this arc on. A witness may be longer than a target's arc by `slack`. */
  aimAt({ heads, weights }: DynamicRows, begin: number, end: number, slack: number): void {
    const { targets, limits } = this;
    for (let arc = begin; arc < end; arc++) {
      targets[arc - begin] = heads[arc];
      limits[arc - begin] = weights[arc] + slack;
    }
    this.targetCount = end - begin;
  }

  /** Leaves only the targets without a witness, in their order. `backward` lists the arcs of `forward` at their heads. */
  search(source: number, forward: DynamicRows, backward: DynamicRows): void {
    const { distances, seen } = this;
    distances[(seen[0] = source)] = 0;
    this.seenCount = 1;
    this.extend(forward, source, 0);
    const longest = this.dropWitnessed(backward);
    if (this.targetCount > 0) {
      const { begins, ends, heads, weights } = forward;
      for (let arc = begins[source]; arc < ends[source]; arc++)
        if (weights[arc] <= longest) this.extend(forward, heads[arc], distances[heads[arc]]);
      this.dropWitnessed(backward);
    }
    for (let index = 0; index < this.seenCount; index++) distances[seen[index]] = Infinity;
  }

  private extend({ begins, ends, heads, weights }: DynamicRows, vertex: number, distance: number): void {
    const { distances, seen } = this;
    const end = ends[vertex];
    let count = this.seenCount;
    for (let arc = begins[vertex]; arc < end; arc++) {
      const head = heads[arc];
      const known = distances[head];
      seen[count] = head;
      count += +(known === Infinity);
      if (distance + weights[arc] < known) distances[head] = distance + weights[arc];
    }
    this.seenCount = count;
    this.work += end - begins[vertex];
  }

  /** Tries the paths found so far, and those with one arc more. Returns the largest limit that is left. */
  private dropWitnessed({ begins, ends, heads, weights }: DynamicRows): number {
    const { targets, limits, distances, targetCount } = this;
    let count = 0;
    let longest = 0;
    let work = targetCount;
    for (let index = 0; index < targetCount; index++) {
      const target = targets[index];
      const limit = limits[index];
      if (distances[target] <= limit) continue;
      const end = ends[target];
      let arc = begins[target];
      while (arc < end && distances[heads[arc]] + weights[arc] > limit) arc++;
      work += arc - begins[target];
      if (arc < end) continue;
      targets[count] = target;
      limits[count++] = limit;
      if (limit > longest) longest = limit;
    }
    this.targetCount = count;
    this.work += work;
    return longest;
  }
}
