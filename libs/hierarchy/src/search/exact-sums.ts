/**
 * True distances from the near-true ones of a guiding hierarchy. Those show which arcs can end a shortest path, which for
 * most vertices is one. Adding the true weights along these arcs gives Dijkstra's sums, to the last bit.
 *
 * The result does not rest on that guess. Afterwards every arc is tried, and what still improves a vertex is followed up
 * as in Dijkstra's algorithm. The passes over the arcs are flat loops without a branch, for 8 more bytes an arc.
 */
import { Heap, STOP_EVERY, arcsOf, damaged, extended, incomingOf, isStopped, withinShard } from '@eic/core';
import type { CsrGraph, Vertex } from '@eic/core';
import { allocate } from '@eic/native';
import { NARROW_LIMIT, hierarchyWeight } from '../layout.js';
import type { Guide } from '../layout.js';
import { NARROW_INFINITY } from './narrow-sweep.js';
import type { SweepMemory } from './sweep-memory.js';

/** In place of a vertex's likely parent, if it has none or several. */
const UNCLEAR = -1;
/** In place of a vertex's bound, once an arc has been found that improves it. */
const IMPROVABLE = -1;

/** Each pass takes a few of this worker's own vertices. All workers must finish one pass before any starts the next. */
export interface ExactSums {
  /** Gives each vertex its likely parent, and in place of its distance the weight of the arc from there, negated. */
  readonly chooseArcs: (begin: Vertex, end: Vertex) => void;
  /** Also does the vertices of others that its own depend on. Two workers may do one at once, and write the same. */
  readonly addUp: (begin: Vertex, end: Vertex) => void;
  /** Marks the vertices that an arc improves, and returns whether there are any. */
  readonly findImprovable: (begin: Vertex, end: Vertex) => boolean;
  /** On one worker. */
  readonly repair: (stop?: Int32Array) => void;
}

/** The graph must have one shard. `memory.narrow` holds the hierarchy's distances: the bounds. */
export function createExactSums(
  csr: CsrGraph,
  guide: Guide,
  memory: SweepMemory,
  [first, last]: readonly [Vertex, Vertex],
): ExactSums {
  const {
    tree: { distances, parents },
    narrow: bounds,
    likelyParents,
  } = memory;
  const {
    offsets,
    shards: [{ targets, weights }],
  } = incomingOf(csr);
  const rowBegin = (vertex: Vertex): number => withinShard(offsets[vertex], targets);
  // Each arc is rounded by less than 1, so two paths of a map that are equally long seldom differ by more.
  const slack = Math.ceil(Math.sqrt(csr.nonIsolatedCount) + 2);
  const leastRiseOf = (arc: number): number =>
    Math.max(1, Math.min(NARROW_LIMIT, hierarchyWeight(weights[arc], guide) - slack));

  /** For this worker's arcs: the vertex that each leads to, and how much the bound must rise for it to be likely. */
  const firstArc = rowBegin(first);
  const [owners, leastRises] = [0, 1].map(() => allocate(Int32Array, Math.max(0, rowBegin(last) - firstArc)));
  for (let vertex = first; vertex < last; vertex++) {
    for (let arc = rowBegin(vertex), end = rowBegin(vertex + 1); arc < end; arc++) {
      owners[arc - firstArc] = vertex;
      leastRises[arc - firstArc] = leastRiseOf(arc);
    }
  }
  const waiting = new Int32Array(csr.nonIsolatedCount + 1);

  /** The bound rises along every likely arc, so they form no cycle. */
  function chooseArcs(begin: Vertex, end: Vertex): void {
    for (let vertex = begin; vertex < end; vertex++) likelyParents[vertex] = 0;
    // One likely arc leaves its index plus 1. A second finds that there, and sets every bit.
    for (let arc = rowBegin(begin), lastArc = rowBegin(end); arc < lastArc; arc++) {
      const vertex = owners[arc - firstArc];
      const likely = ~((bounds[vertex] - bounds[targets[arc]] - leastRises[arc - firstArc]) >> 31);
      const before = likelyParents[vertex];
      likelyParents[vertex] = before | (likely & ((arc + 1) | ((before | (0 - before)) >> 31)));
    }
    takeChosenArcs(begin, end);
  }

  /** In this pass the arcs are read in order. The adding, which jumps about, then needs only two small arrays. */
  function takeChosenArcs(begin: Vertex, end: Vertex): void {
    for (let vertex = begin; vertex < end; vertex++) {
      const arc = likelyParents[vertex] - 1;
      // A weight of 0 would pass for a finished distance.
      if (arc >= 0 && weights[arc] > 0) {
        likelyParents[vertex] = parents[vertex] = targets[arc];
        distances[vertex] = -weights[arc];
      } else {
        likelyParents[vertex] = UNCLEAR;
        // The sweep has left the sources at 0, and what is unreachable at infinity.
        if (bounds[vertex] !== 0 && bounds[vertex] !== NARROW_INFINITY) distances[vertex] = -1;
      }
    }
  }

  /** Takes the best of the likely arcs. If one of them has no distance yet, returns its start instead. */
  function chooseAmongSeveral(vertex: Vertex): Vertex {
    let best = Infinity;
    let parent = vertex;
    for (let arc = rowBegin(vertex), end = rowBegin(vertex + 1); arc < end; arc++) {
      const neighbour = targets[arc];
      if (!(bounds[vertex] - bounds[neighbour] >= leastRiseOf(arc))) continue;
      const distance = distances[neighbour];
      if (distance < 0) return neighbour;
      if (!(extended(distance, weights[arc]) < best)) continue;
      best = extended(distance, weights[arc]);
      parent = neighbour;
    }
    distances[vertex] = best;
    parents[vertex] = parent;
    return vertex;
  }

  function addUp(begin: Vertex, end: Vertex): void {
    for (let start = begin; start < end; start++) {
      if (!(distances[start] < 0)) continue;
      let depth = 0;
      let vertex = start;
      // Depth first towards the source, and back.
      for (;;) {
        let needed = likelyParents[vertex];
        if (needed === UNCLEAR) {
          needed = chooseAmongSeveral(vertex);
        } else {
          // Each is read once: another worker may finish either vertex at any moment.
          const before = distances[needed];
          const own = distances[vertex];
          if (!(before < 0)) {
            if (own < 0) distances[vertex] = before - own;
            needed = vertex;
          }
        }
        if (needed !== vertex) {
          if (depth === waiting.length) throw damaged('the arcs that its hierarchy favours form a cycle');
          waiting[depth++] = vertex;
          vertex = needed;
        } else if (depth > 0) {
          vertex = waiting[--depth];
        } else {
          break;
        }
      }
    }
  }

  function findImprovable(begin: Vertex, end: Vertex): boolean {
    let found = false;
    for (let arc = rowBegin(begin), lastArc = rowBegin(end); arc < lastArc; arc++) {
      const vertex = owners[arc - firstArc];
      if (!(distances[targets[arc]] + weights[arc] < distances[vertex])) continue;
      bounds[vertex] = IMPROVABLE;
      found = true;
    }
    return found;
  }

  function repair(stop?: Int32Array): void {
    const heap = new Heap();
    const relax = (from: Vertex, to: Vertex, weight: number): void => {
      const length = extended(distances[from], weight);
      if (!(length < distances[to])) return;
      distances[to] = length;
      parents[to] = from;
      heap.push(to, length);
    };
    for (let vertex = -1; (vertex = bounds.indexOf(IMPROVABLE, vertex + 1)) >= 0;) {
      for (let arc = rowBegin(vertex); arc < rowBegin(vertex + 1); arc++)
        relax(targets[arc], vertex, weights[arc]);
    }
    for (let turn = 1; heap.size > 0 && !(turn % STOP_EVERY === 0 && isStopped(stop)); turn++) {
      const distance = heap.nearestDistance;
      const vertex = heap.pop();
      if (distance > distances[vertex]) continue;
      const row = arcsOf(csr, vertex);
      for (let arc = row.begin; arc < row.end; arc++) relax(vertex, row.targets[arc], row.weights[arc]);
    }
  }

  return { chooseArcs, addUp, findImprovable, repair };
}
