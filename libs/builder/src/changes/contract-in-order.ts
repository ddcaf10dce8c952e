/**
 * Contracts a graph in a given order, one vertex at a time. Rounds search from every remaining vertex again and again,
 * to rate it. With the order known, witnesses are sought only around the vertex that goes, once.
 *
 * No two verdicts are made at once, so a witness may tie with the way that it replaces, and may have arcs of weight 0.
 */
import { sortByKey } from '@eic/graph';
import type { Rounds } from '../contraction/contract.js';
import type { RetiredArcs } from '../contraction/shortcuts.js';
import { inStrides } from '../csr/strides.js';
import { DynamicRows } from './dynamic-rows.js';
import type { AffectedOverlay } from './overlay.js';
import { WitnessFinder } from './witness-finder.js';

export interface OrderedSetting {
  /** What a shortcut calls each vertex, as its middle. */
  names: Int32Array;
  directed: boolean;
  /** The most upward arcs, of both directions. */
  maxArcs: number;
  /** The most arcs that may be read. */
  maxWork: number;
}

/** A vertex's round is one more than the last of those below it. Undefined if a bound is broken. Weights are integers. */
export function contractInOrder(
  graph: AffectedOverlay,
  order: Int32Array,
  setting: OrderedSetting,
): Rounds | undefined {
  const contractor = new Contractor(graph, setting);
  for (let turn = 0; turn < order.length; turn++) if (!contractor.contract(order[turn])) return undefined;
  const { roundOf, outgoing, incoming } = contractor;
  const roundCount = roundOf.reduce((count, round) => Math.max(count, round + 1), 0);
  const byRound = new Int32Array(order.length);
  const ends = sortByKey(order, roundOf, roundCount, byRound);
  const rounds = Array.from(ends, (end, round) => byRound.subarray(round > 0 ? ends[round - 1] : 0, end));
  return {
    roundOf,
    roundCount,
    outgoing: rounds.map((vertices) => retiredArcs(outgoing, vertices)),
    incoming: setting.directed ? rounds.map((vertices) => retiredArcs(incoming, vertices)) : undefined,
  };
}

/** Each arc is listed at both its ends. A contracted vertex keeps its rows, which are then its upward arcs. */
class Contractor {
  readonly outgoing: DynamicRows;
  /** In an undirected graph, the same object. */
  readonly incoming: DynamicRows;
  readonly roundOf: Int32Array;
  private readonly witnesses: WitnessFinder;
  private upwardArcs = 0;

  constructor(
    { offsets, targets, weights, middles }: AffectedOverlay,
    private readonly setting: OrderedSetting,
  ) {
    const vertexCount = offsets.length - 1;
    const outgoing = (this.outgoing = new DynamicRows(vertexCount));
    const incoming = (this.incoming = setting.directed ? new DynamicRows(vertexCount) : outgoing);
    this.roundOf = new Int32Array(vertexCount);
    this.witnesses = new WitnessFinder(vertexCount);
    inStrides(0, vertexCount, (begin, end) => {
      for (let tail = begin; tail < end; tail++)
        for (let arc = offsets[tail]; arc < offsets[tail + 1]; arc++) {
          outgoing.append(tail, targets[arc], weights[arc], middles[arc]);
          if (incoming !== outgoing) incoming.append(targets[arc], tail, weights[arc], middles[arc]);
        }
    });
  }

  /** False if a bound is broken. */
  contract(vertex: number): boolean {
    const { outgoing, incoming, witnesses } = this;
    const { directed, names } = this.setting;
    this.prune(vertex, outgoing, incoming);
    if (directed) this.prune(vertex, incoming, outgoing);
    this.detach(vertex, outgoing, incoming);
    if (directed) this.detach(vertex, incoming, outgoing);
    for (let arc = incoming.begins[vertex]; arc < incoming.ends[vertex] && this.isWithinBounds(); arc++) {
      const tail = incoming.heads[arc];
      // An undirected shortcut serves both ways, so each pair of neighbours is taken once.
      const first = directed ? outgoing.begins[vertex] : arc + 1;
      witnesses.aimAt(outgoing, first, outgoing.ends[vertex], incoming.weights[arc]);
      witnesses.search(tail, outgoing, incoming);
      for (let index = 0; index < witnesses.targetCount; index++) {
        const weight = witnesses.limits[index];
        // No shortest path is longer, and the sum might be rounded.
        if (weight > Number.MAX_SAFE_INTEGER) continue;
        outgoing.put(tail, witnesses.targets[index], weight, names[vertex]);
        incoming.put(witnesses.targets[index], tail, weight, names[vertex]);
      }
    }
    return this.isWithinBounds();
  }

  private isWithinBounds(): boolean {
    const work = this.witnesses.work + this.outgoing.work + this.incoming.work;
    return work <= this.setting.maxWork && this.upwardArcs <= this.setting.maxArcs;
  }

  /** Removes the vertex's arcs that a strictly shorter path beats: shortcuts whose witness had too many arcs at the time. */
  private prune(vertex: number, rows: DynamicRows, opposite: DynamicRows): void {
    const { witnesses } = this;
    witnesses.aimAt(rows, rows.begins[vertex], rows.ends[vertex], -1);
    witnesses.search(vertex, rows, opposite);
    // Backwards, since the last arc fills each gap.
    for (let arc = rows.ends[vertex] - 1, kept = witnesses.targetCount; arc >= rows.begins[vertex]; arc--) {
      const head = rows.heads[arc];
      if (kept > 0 && witnesses.targets[kept - 1] === head) {
        kept--;
      } else {
        rows.remove(vertex, head);
        opposite.remove(head, vertex);
      }
    }
  }

  /** Takes the vertex out of its neighbours' rows, so that no witness passes it. */
  private detach(vertex: number, { begins, ends, heads }: DynamicRows, opposite: DynamicRows): void {
    const { roundOf } = this;
    for (let arc = begins[vertex]; arc < ends[vertex]; arc++) {
      opposite.remove(heads[arc], vertex);
      roundOf[heads[arc]] = Math.max(roundOf[heads[arc]], roundOf[vertex] + 1);
    }
    this.upwardArcs += ends[vertex] - begins[vertex];
  }
}

function retiredArcs(rows: DynamicRows, vertices: Int32Array): RetiredArcs {
  const { begins, ends } = rows;
  const count = vertices.reduce((sum, vertex) => sum + ends[vertex] - begins[vertex], 0);
  const [tails, heads, middles] = [0, 1, 2].map(() => new Int32Array(count));
  const weights = new Float64Array(count);
  for (let index = 0, at = 0; index < vertices.length; index++)
    for (let arc = begins[vertices[index]]; arc < ends[vertices[index]]; arc++) {
      tails[at] = vertices[index];
      heads[at] = rows.heads[arc];
      weights[at] = rows.weights[arc];
      middles[at++] = rows.middles[arc];
    }
  return { tails, heads, weights, middles };
}
