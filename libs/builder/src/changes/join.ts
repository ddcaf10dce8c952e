/** Puts the new hierarchy of the affected vertices on top of what is kept of the old one. */
import { HALF_FIELDS, LIMIT_32, LOWER_HALF, NO_HALF, UPPER_HALF, traitsOf } from '@eic/graph';
import type { ArrayAllocator, CsrArrays, Hierarchy, UpwardArcs } from '@eic/graph';
import { countDegrees, linkShortcuts } from '../contraction/assemble.js';
import type { Assembly } from '../contraction/assemble.js';
import type { Rounds } from '../contraction/contract.js';
import { orderForSweep } from '../contraction/order.js';
import type { SweepOrder } from '../contraction/order.js';
import { NO_MIDDLE } from '../contraction/overlay-graph.js';
import type { RetiredArcs } from '../contraction/shortcuts.js';
import { inStrides } from '../csr/strides.js';
import type { Affected } from './affected.js';

export interface Parts extends Affected {
  old: Hierarchy;
  overlay: CsrArrays;
  /** The overlay graph's contraction. Its middle vertices are old numbers. */
  top: Rounds;
}

/** `movedTo` has the new index of each old arc, or -1 if it is not kept. */
type JoinedArcs = UpwardArcs & { movedTo: Int32Array };

/** The affected vertices come first, and the others follow in their old order and their old tiles. */
export function joinHierarchies(parts: Parts, arrays: ArrayAllocator): Assembly {
  const { old, affected, members, overlay, top } = parts;
  const outDegrees = countDegrees(top.outgoing, new Int32Array(members.length));
  const inDegrees = top.incoming ? countDegrees(top.incoming, new Int32Array(members.length)) : outDegrees;
  const topOrder = orderForSweep(overlay, top, inDegrees, arrays);
  const { order, tileStarts, stageStarts } = joinOrders(parts, topOrder);
  const numberOf = new Int32Array(affected.length);
  inStrides(0, order.length, (begin, end) => {
    for (let number = begin; number < end; number++) numberOf[order[number]] = number;
  });
  const layOut = (rounds: RetiredArcs[], degrees: Int32Array, kept: UpwardArcs): JoinedArcs => {
    const topDegrees = topOrder.order.map((index) => degrees[index]);
    const arcs = allocateArcs(rounds, topDegrees, kept, order, arrays);
    for (const retired of rounds) placeRetired(retired, arcs, topDegrees, topOrder.numberOf, numberOf);
    return arcs;
  };
  const outgoing = layOut(top.outgoing, outDegrees, old.outgoing);
  const incoming = top.incoming ? layOut(top.incoming, inDegrees, old.incoming) : outgoing;
  copyKept(old.outgoing, outgoing, incoming.movedTo, numberOf);
  if (incoming !== outgoing) copyKept(old.incoming, incoming, outgoing.movedTo, numberOf);
  linkShortcuts(outgoing, incoming, members.length);
  return { outgoing, incoming, order, tileStarts, stageStarts };
}

function joinOrders({ old, affected, members }: Parts, top: SweepOrder): Omit<SweepOrder, 'numberOf'> {
  const order = new Int32Array(affected.length);
  order.set(top.order.map((index) => members[index]));
  let count = members.length;
  const keptStarts = Array.from(old.tileStarts, (end, tile) => {
    for (let vertex = tile > 0 ? old.tileStarts[tile - 1] : 0; vertex < end; vertex++)
      if (!affected[vertex]) order[count++] = vertex;
    return count;
  });
  // Tiles and stages that are now empty are left out.
  const tileStarts = [...new Set([...top.tileStarts, ...keptStarts])];
  const firstVertices = new Set([
    ...Array.from(top.stageStarts, (tile) => top.tileStarts[tile]),
    ...Array.from(old.stageStarts, (tile) => keptStarts[tile]),
  ]);
  return {
    order: order.subarray(0, count),
    tileStarts: Int32Array.from(tileStarts),
    stageStarts: Int32Array.from(firstVertices, (vertex) => tileStarts.indexOf(vertex)),
  };
}

/** Only the offsets are filled in. */
function allocateArcs(
  rounds: readonly RetiredArcs[],
  topDegrees: Int32Array,
  old: UpwardArcs,
  order: Int32Array,
  arrays: ArrayAllocator,
): JoinedArcs {
  const offsets = arrays.array(Int32Array, order.length + 1);
  topDegrees.forEach((degree, vertex) => (offsets[vertex + 1] = offsets[vertex] + degree));
  const movedTo = new Int32Array(old.heads.length).fill(-1);
  inStrides(topDegrees.length, order.length, (begin, end) => {
    for (let vertex = begin, next = offsets[begin]; vertex < end; offsets[++vertex] = next)
      for (let arc = old.offsets[order[vertex]]; arc < old.offsets[order[vertex] + 1]; arc++)
        movedTo[arc] = next++;
  });
  const count = offsets[order.length];
  const within32Bits =
    rounds.every(({ weights }) => traitsOf(weights).largest < LIMIT_32) &&
    (old.weights instanceof Uint32Array ||
      old.weights.every((weight, arc) => weight < LIMIT_32 || movedTo[arc] < 0));
  const [heads, halves, hops] = [1, HALF_FIELDS, 1].map((fields) => arrays.array(Int32Array, fields * count));
  const weights = within32Bits ? arrays.array(Uint32Array, count) : arrays.array(Float64Array, count);
  return { offsets, heads, weights, halves, hops, movedTo };
}

/** Uses the degrees up. In place of each lower half, it leaves the middle vertex. */
function placeRetired(
  retired: RetiredArcs,
  { offsets, heads, weights, halves }: UpwardArcs,
  degrees: Int32Array,
  numberOfMember: Int32Array,
  numberOf: Int32Array,
): void {
  for (let from = 0; from < retired.tails.length; from++) {
    const tail = numberOfMember[retired.tails[from]];
    const middle = retired.middles[from];
    const arc = offsets[tail + 1] - degrees[tail]--;
    heads[arc] = numberOfMember[retired.heads[from]];
    weights[arc] = retired.weights[from];
    halves[HALF_FIELDS * arc + LOWER_HALF] = middle === NO_MIDDLE ? NO_HALF : numberOf[middle];
  }
}

function copyKept(
  old: UpwardArcs,
  { heads, weights, halves, hops, movedTo: own }: JoinedArcs,
  opposite: Int32Array,
  numberOf: Int32Array,
): void {
  inStrides(0, own.length, (begin, end) => {
    for (let from = begin; from < end; from++) {
      const arc = own[from];
      if (arc < 0) continue;
      heads[arc] = numberOf[old.heads[from]];
      weights[arc] = old.weights[from];
      hops[arc] = numberOf[old.hops[from]];
      const lower = old.halves[HALF_FIELDS * from + LOWER_HALF];
      const upper = old.halves[HALF_FIELDS * from + UPPER_HALF];
      halves[HALF_FIELDS * arc + LOWER_HALF] = lower === NO_HALF ? NO_HALF : opposite[lower];
      halves[HALF_FIELDS * arc + UPPER_HALF] = lower === NO_HALF ? numberOf[upper] : own[upper];
    }
  });
}
