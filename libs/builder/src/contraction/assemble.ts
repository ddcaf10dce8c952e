/** From what the rounds have left to the layout that searches read. */
import {
  HALF_FIELDS,
  LOWER_HALF,
  LIMIT_32,
  NO_HALF,
  UPPER_HALF,
  findUpwardArc,
  traceHop,
  traitsOf,
} from '@eic/graph';
import type { ArrayAllocator, CsrArrays, Hierarchy, UpwardArcs, Vertex } from '@eic/graph';
import { inStrides } from '../csr/strides.js';
import type { Contraction } from './contract.js';
import { orderForSweep } from './order.js';
import type { SweepOrder } from './order.js';
import { NO_MIDDLE, viewOverlay } from './overlay-graph.js';
import type { RetiredArcs } from './shortcuts.js';

export interface Assembly extends Omit<Hierarchy, 'core' | 'potentials'> {
  /** The old number of each vertex, by its new one. */
  order: Int32Array;
}

export function assemble(graph: CsrArrays, contraction: Contraction, arrays: ArrayAllocator): Assembly {
  const { length: vertexCount } = contraction.roundOf;
  const outDegrees = countDegrees(contraction.outgoing, arrays.array(Int32Array, vertexCount));
  const inDegrees = contraction.incoming
    ? countDegrees(contraction.incoming, arrays.array(Int32Array, vertexCount))
    : outDegrees;
  const numbering = orderForSweep(graph, contraction, inDegrees, arrays);
  const outgoing = layOut(contraction.outgoing, outDegrees, numbering, arrays);
  const incoming = contraction.incoming
    ? layOut(contraction.incoming, inDegrees, numbering, arrays)
    : outgoing;
  linkShortcuts(outgoing, incoming, vertexCount);
  const { order, tileStarts, stageStarts } = numbering;
  return { outgoing, incoming, order, tileStarts, stageStarts };
}

/** The core's arcs. Its vertices keep their order, so the overlay graph's numbers are the new ones. */
export function forEachCoreArc(
  { core }: Contraction,
  visit: (tail: Vertex, head: Vertex, weight: number) => void,
): void {
  const { begins, ends, heads, weights } = viewOverlay(core);
  for (let vertex = 0; vertex < core.vertexCount; vertex++) {
    for (let arc = begins[vertex]; arc < ends[vertex]; arc++) visit(vertex, heads[arc], weights[arc]);
  }
}

export function countDegrees(rounds: readonly RetiredArcs[], degrees: Int32Array): Int32Array {
  for (const { tails } of rounds) for (let arc = 0; arc < tails.length; arc++) degrees[tails[arc]]++;
  return degrees;
}

/** Uses the degrees up. In place of each lower half, it leaves the middle vertex. */
function layOut(
  rounds: readonly RetiredArcs[],
  degrees: Int32Array,
  { order, numberOf }: SweepOrder,
  arrays: ArrayAllocator,
): UpwardArcs {
  const offsets = arrays.array(Int32Array, order.length + 1);
  for (let vertex = 0; vertex < order.length; vertex++)
    offsets[vertex + 1] = offsets[vertex] + degrees[order[vertex]];
  const count = offsets[order.length];
  const within32Bits = rounds.every(({ weights }) => traitsOf(weights).largest < LIMIT_32);
  const [heads, halves, hops] = [1, HALF_FIELDS, 1].map((fields) => arrays.array(Int32Array, fields * count));
  const weights = within32Bits ? arrays.array(Uint32Array, count) : arrays.array(Float64Array, count);
  const place = (retired: RetiredArcs): void => {
    for (let from = 0; from < retired.tails.length; from++) {
      const tail = retired.tails[from];
      const arc = offsets[numberOf[tail] + 1] - degrees[tail]--;
      heads[arc] = numberOf[retired.heads[from]];
      weights[arc] = retired.weights[from];
      halves[HALF_FIELDS * arc + LOWER_HALF] =
        retired.middles[from] === NO_MIDDLE ? NO_HALF : numberOf[retired.middles[from]];
    }
  };
  rounds.forEach(place);
  return { offsets, heads, weights, halves, hops };
}

/** Gives the arcs of the first `vertexCount` vertices their halves and hops. Each lower half holds the middle vertex so far. */
export function linkShortcuts(outgoing: UpwardArcs, incoming: UpwardArcs, vertexCount: number): void {
  for (const pass of [findHalves, findHops]) {
    inStrides(0, vertexCount, (begin, end) => pass(outgoing, incoming, begin, end));
    if (incoming !== outgoing)
      inStrides(0, vertexCount, (begin, end) => pass(incoming, outgoing, begin, end));
  }
}

function findHalves(arcs: UpwardArcs, opposite: UpwardArcs, begin: number, end: number): void {
  const { offsets, heads, halves } = arcs;
  for (let vertex = begin; vertex < end; vertex++) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const at = HALF_FIELDS * arc;
      const middle = halves[at + LOWER_HALF];
      if (middle !== NO_HALF) halves[at + LOWER_HALF] = findUpwardArc(opposite, middle, vertex);
      halves[at + UPPER_HALF] = middle === NO_HALF ? vertex : findUpwardArc(arcs, middle, heads[arc]);
    }
  }
}

function findHops(arcs: UpwardArcs, opposite: UpwardArcs, begin: number, end: number): void {
  const { offsets, hops } = arcs;
  for (let arc = offsets[begin]; arc < offsets[end]; arc++) hops[arc] = traceHop(arcs, opposite, arc);
}
