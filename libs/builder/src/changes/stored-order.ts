/** The order in which the affected vertices are contracted again: that of the old hierarchy, with a place for new edges. */
import { Heap, sortByKey } from '@eic/graph';
import type { Hierarchy } from '@eic/graph';
import type { Affected } from './affected.js';
import type { ArcChanges } from './arc-changes.js';

const FROM_BOTH_ENDS = 3;

/** Lists the members' places by rising level. That spreads contraction evenly, as the old rounds did, so witnesses have few arcs. */
export function storedOrder(
  { members, indexOf }: Affected,
  { outgoing, incoming }: Hierarchy,
  { arcs, before }: ArcChanges,
): Int32Array {
  const directions = [...new Set([outgoing, incoming])];
  const forEachAbove = (index: number, visit: (above: number) => void): void => {
    const vertex = members[index];
    if (vertex >= outgoing.offsets.length - 1) return;
    for (const { offsets, heads } of directions)
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        if (indexOf[heads[arc]] >= 0) visit(indexOf[heads[arc]]);
  };
  const indexes = members.map((_, index) => index);
  const levels = new Int32Array(members.length);
  for (const index of indexes.toSorted((first, second) => members[second] - members[first]))
    forEachAbove(index, (above) => (levels[above] = Math.max(levels[above], levels[index] + 1)));
  const topLevel = levels.reduce((highest, level) => Math.max(highest, level), 0);

  const heap = new Heap();
  const reachedFrom = new Uint8Array(members.length);
  /** The level of the lowest vertex that lies above both, or is one of them. */
  const meetingLevel = (ends: number[]): number => {
    const reached: number[] = [];
    const reach = (index: number, from: number): void => {
      if (reachedFrom[index] === 0) {
        reached.push(index);
        heap.push(index, levels[index]);
      }
      reachedFrom[index] |= from;
    };
    heap.size = 0;
    ends.forEach((end, side) => reach(end, 1 << side));
    while (heap.size > 0 && reachedFrom[heap.nearest] !== FROM_BOTH_ENDS) {
      const index = heap.pop();
      forEachAbove(index, (above) => reach(above, reachedFrom[index]));
    }
    for (const index of reached) reachedFrom[index] = 0;
    return heap.size > 0 ? heap.nearestDistance : topLevel;
  };

  // A new edge would join all that lies above one end to all that lies above the other, up to where the two meet.
  // So one end waits until then. A vertex that had no edge has the higher number, and waits to the last.
  const turns = levels.slice();
  arcs.tails.forEach((tail, change) => {
    if (before[change] < Infinity || arcs.weights[change] === Infinity) return;
    const head = arcs.heads[change];
    const waiting = indexOf[Math.max(tail, head)];
    turns[waiting] = Math.max(turns[waiting], meetingLevel([indexOf[tail], indexOf[head]]));
  });
  const order = new Int32Array(members.length);
  sortByKey(indexes, turns, topLevel + 1, order);
  return order;
}
