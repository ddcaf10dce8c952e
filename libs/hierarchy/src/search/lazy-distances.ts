/**
 * Distances between one vertex and any others, each worked out when it is asked for (lazy RPHAST: Strasser and Zeitz,
 * 2021). After an upward search, a vertex's distance is the best of its own label and of the distances above it plus an
 * arc. Those are remembered, so a question costs only the vertices above it that no earlier one has touched.
 */
import { damaged, extended } from '@eic/core';
import type { Vertex } from '@eic/core';
import { MAX_ROUNDS, rowStart } from '../layout.js';
import { Labels } from './labels.js';
import type { UpwardSearch } from './upward-search.js';

const UNKNOWN = -1;

export class LazyDistances {
  private readonly known: Labels;

  /** The hierarchy must have no core. */
  constructor(private readonly search: UpwardSearch) {
    this.known = new Labels(search.distances.length, UNKNOWN);
  }

  start(origin: Vertex): void {
    this.search.run([origin]);
    this.known.clear();
  }

  /** Of a vertex that has an edge. */
  distanceOf(vertex: Vertex): number {
    const known = this.known.values[vertex];
    return known === UNKNOWN ? this.workOut(vertex, MAX_ROUNDS) : known;
  }

  private workOut(vertex: Vertex, roundsLeft: number): number {
    if (roundsLeft === 0) throw damaged('the arcs of its hierarchy do not lead up');
    const { fromAbove, distances } = this.search;
    const { heads, weights } = fromAbove;
    const { values } = this.known;
    let best = distances[vertex];
    for (let arc = rowStart(fromAbove, vertex), end = rowStart(fromAbove, vertex + 1); arc < end; arc++) {
      const above = values[heads[arc]];
      const length = extended(
        above === UNKNOWN ? this.workOut(heads[arc], roundsLeft - 1) : above,
        weights[arc],
      );
      if (length < best) best = length;
    }
    this.known.set(vertex, best);
    return best;
  }
}
