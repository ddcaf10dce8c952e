/** The overlay graph of the affected vertices: what would be left if all the others had just been contracted. */
import {
  HALF_FIELDS,
  LOWER_HALF,
  NO_HALF,
  UPPER_HALF,
  hierarchyWeight,
  lastUpTo,
  sortByKey,
} from '@eic/graph';
import type { CsrArrays, Hierarchy, UpwardArcs } from '@eic/graph';
import { NO_MIDDLE } from '../contraction/overlay-graph.js';
import { inStrides } from '../csr/strides.js';
import type { Affected, ChangedArcs } from './affected.js';

export interface AffectedOverlay extends CsrArrays {
  /** For each arc, the old number of the vertex that it passes, or NO_MIDDLE. */
  readonly middles: Int32Array;
}

/** Arcs in any order, some of them parallel. */
class ArcList {
  count = 0;
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly weights: Float64Array;
  readonly middles: Int32Array;

  constructor(capacity: number) {
    [this.tails, this.heads, this.middles] = [0, 1, 2].map(() => new Int32Array(capacity));
    this.weights = new Float64Array(capacity);
  }

  add(tail: number, head: number, weight: number, middle: number): void {
    this.tails[this.count] = tail;
    this.heads[this.count] = head;
    this.weights[this.count] = weight;
    this.middles[this.count++] = middle;
  }
}

/** It has the changed graph's edges among the members, and the shortcuts across unaffected vertices. */
export function overlayOf(
  region: Affected,
  { outgoing, incoming }: Hierarchy,
  { graph, swapped, potentials }: ChangedArcs,
): AffectedOverlay {
  const { members, indexOf } = region;
  const ranked = members.filter((vertex) => vertex < outgoing.offsets.length - 1);
  const rows = members.map((vertex) => swapped[vertex]);
  const arcs = new ArcList(
    countArcs(graph, rows) + countArcs(outgoing, ranked) + countArcs(incoming, ranked),
  );
  inStrides(0, rows.length, (begin, end) => {
    const { offsets, targets, weights } = graph;
    for (let tail = begin; tail < end; tail++)
      for (let arc = offsets[rows[tail]]; arc < offsets[rows[tail] + 1]; arc++) {
        const head = indexOf[swapped[targets[arc]]];
        if (head >= 0) arcs.add(tail, head, hierarchyWeight(weights[arc], potentials), NO_MIDDLE);
      }
  });
  addShortcuts(arcs, outgoing, true, ranked, region);
  addShortcuts(arcs, incoming, false, ranked, region);
  return lightestRows(arcs, members.length);
}

/** Vertices past the last row have none. */
export function countArcs({ offsets }: { offsets: Int32Array }, vertices: Int32Array): number {
  return vertices.reduce(
    (count, vertex) => (vertex < offsets.length - 1 ? count + offsets[vertex + 1] - offsets[vertex] : count),
    0,
  );
}

function addShortcuts(
  arcs: ArcList,
  { offsets, heads, weights, halves }: UpwardArcs,
  leadUp: boolean,
  ranked: Int32Array,
  { affected, indexOf }: Affected,
): void {
  inStrides(0, ranked.length, (begin, end) => {
    for (let index = begin; index < end; index++) {
      const vertex = ranked[index];
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        if (halves[HALF_FIELDS * arc + LOWER_HALF] === NO_HALF) continue;
        const middle = lastUpTo(offsets, halves[HALF_FIELDS * arc + UPPER_HALF]);
        if (affected[middle]) continue;
        const lower = indexOf[vertex];
        const upper = indexOf[heads[arc]];
        arcs.add(leadUp ? lower : upper, leadUp ? upper : lower, weights[arc], middle);
      }
    }
  });
}

/** Of parallel arcs it keeps the lightest, and of those the first. */
function lightestRows(arcs: ArcList, vertexCount: number): AffectedOverlay {
  const tails = arcs.tails.subarray(0, arcs.count);
  const [byTail, targets, middles] = [0, 1, 2].map(() => new Int32Array(arcs.count));
  const weights = new Float64Array(arcs.count);
  const ends = sortByKey(
    tails.map((_, arc) => arc),
    tails,
    vertexCount,
    byTail,
  );
  const offsets = new Int32Array(vertexCount + 1);
  const lastArcTo = new Int32Array(vertexCount).fill(-1);
  inStrides(0, vertexCount, (begin, end) => {
    for (let tail = begin, next = offsets[begin]; tail < end; offsets[++tail] = next)
      for (let index = tail > 0 ? ends[tail - 1] : 0; index < ends[tail]; index++) {
        const from = byTail[index];
        const head = arcs.heads[from];
        if (lastArcTo[head] < offsets[tail]) lastArcTo[head] = next++;
        else if (weights[lastArcTo[head]] <= arcs.weights[from]) continue;
        targets[lastArcTo[head]] = head;
        weights[lastArcTo[head]] = arcs.weights[from];
        middles[lastArcTo[head]] = arcs.middles[from];
      }
  });
  const count = offsets[vertexCount];
  return { offsets, targets: targets.subarray(0, count), weights: weights.subarray(0, count), middles };
}
