/**
 * A route over weights that the hierarchy only bounds from below (CH-Potentials: Strasser and Zeitz, 2021). A* runs on
 * the graph itself and adds edge by edge, as Dijkstra's algorithm does. The bounds are so tight that it visits little
 * more than the route.
 *
 * Rounding can make a path that is a hair longer add up to less. So the search does not stop at the target, but goes on
 * through every vertex that comes within that hair, and visits a vertex again if it improves.
 */
import { Heap, STOP_EVERY, arcsOf, extended, throwIfStopped } from '@eic/core';
import type { CsrGraph, Vertex } from '@eic/core';
import type { Guide } from '../layout.js';
import { Labels } from './labels.js';
import type { LazyDistances } from './lazy-distances.js';

export class GuidedRouter {
  readonly parents: Int32Array;
  private readonly labels: Labels;
  private readonly heap = new Heap();

  /** Each addition is off by at most 2^-53 of the sum. This factor is well above what those of one path can add up to. */
  private readonly tolerance: number;

  /** `bounds` gives distances to its origin. */
  constructor(
    private readonly csr: CsrGraph,
    private readonly bounds: LazyDistances,
    private readonly guide: Guide,
  ) {
    this.labels = new Labels(csr.nonIsolatedCount, Infinity);
    this.parents = new Int32Array(csr.nonIsolatedCount);
    this.tolerance = 1 + 4 * (csr.nonIsolatedCount + 2) * Number.EPSILON;
  }

  /** Exact along the last route. */
  get distances(): Float64Array {
    return this.labels.values;
  }

  /** Gives the distance. Both ends must have an edge.  */
  search(from: Vertex, to: Vertex, stop?: Int32Array): number {
    const { csr, bounds, labels, heap, parents, distances, tolerance } = this;
    const unit = 1 / this.guide.scale;
    const slack = unit * Math.min(this.guide.raised, csr.nonIsolatedCount);
    const offer = (vertex: Vertex, distance: number, parent: Vertex): void => {
      const estimate = distance + unit * bounds.distanceOf(vertex);
      if (!(estimate < Infinity)) return;
      labels.set(vertex, distance);
      parents[vertex] = parent;
      heap.push(vertex, estimate);
    };
    bounds.start(to);
    labels.clear();
    heap.size = 0;
    offer(from, 0, from);
    for (let turn = 1; heap.size > 0 && heap.nearestDistance <= (distances[to] + slack) * tolerance; turn++) {
      if (turn % STOP_EVERY === 0) throwIfStopped(stop);
      const estimate = heap.nearestDistance;
      const vertex = heap.pop();
      const distance = distances[vertex];
      if (estimate > distance + unit * bounds.distanceOf(vertex)) continue;
      const { targets, weights, begin, end } = arcsOf(csr, vertex);
      for (let arc = begin; arc < end; arc++) {
        const length = extended(distance, weights[arc]);
        if (length < distances[targets[arc]]) offer(targets[arc], length, vertex);
      }
    }
    return distances[to];
  }
}
