/**
 * What the stepping algorithms share. As in EIC, a push only reads, and a vertex's owner applies its letters.
 * Unlike EIC they relax whole rows, so a letter is filtered by the target's distance.
 */
import { BLOCK_SHIFT, Pile, arcReader, extended } from '@eic/graph';
import type { Network, Seeds, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { MAIL_BATCH, blockOwners, courierOf, shareOf } from '@eic/parallel';
import type { Courier, Letters, Member, Receiver } from '@eic/parallel';
import { loneExtenderOf } from './alone.js';
import type { ExtendAlone } from './alone.js';

const BATCH = 256;

export interface Relaxer extends Pick<Courier, 'deliverOwn' | 'deliverAll'> {
  readonly member: Member;
  readonly distances: Float64Array;
  /** The vertices whose distance this worker has lowered. The algorithm empties it. */
  readonly improved: Pile;
  readonly counts: { extensions: number; traversals: number };
  /** Resets the tree. The seeds become `improved`. */
  readonly start: (seeds: Seeds) => void;
  /** Empties a pile of vertices whose distances are final. That only saves letters, so a mark lost in a race is harmless. */
  readonly settle: (pile: Pile) => void;
  /** Relaxes the arcs with weights from `lightest` up to `below`, for the entries that are still current. */
  readonly extend: (pile: Pile, lightest: number, below: number) => void;
  readonly extendAlone: ExtendAlone;
}

/** `final` is a bitmap of the linked vertices that the team shares. */
export function relaxerOf(network: Network, tree: Tree, final: Int32Array, member: Member): Relaxer {
  const { distances, parents } = tree;
  const arcs = arcReader(network);
  const { beginOf, endOf, targetsOf, weightsOf } = arcs;
  const owners = blockOwners(network.linkedCount, member.size);
  const improved = new Pile();
  const counts = { extensions: 0, traversals: 0 };
  const { drafts, send, deliverOwn, deliverAll } = courierOf(member, owners, receiverOf);
  const { ints, floats } = drafts;
  const vertices = new Int32Array(BATCH);
  const begins = new Int32Array(BATCH);
  const ends = new Int32Array(BATCH);
  const entered = new Float64Array(BATCH);
  // Stored only so that the loads that fill the cache are not optimized away.
  const warmth = new Float64Array(BATCH);
  const known = new Float64Array(MAIL_BATCH);
  const pending = { drafts: 0 };

  function receiverOf(letters: Letters): Receiver {
    const { ints: letterInts, floats: letterFloats } = letters;
    return (begin, end) => {
      for (let slot = begin; slot < end; slot++) {
        const vertex = letterInts[4 * slot];
        const length = letterFloats[2 * slot + 1];
        if (!(length < distances[vertex])) continue;
        distances[vertex] = length;
        parents[vertex] = letterInts[4 * slot + 1];
        improved.add(vertex, length);
      }
    };
  }

  function loadCurrent(pile: Pile, start: number, end: number): number {
    let size = 0;
    for (let index = start; index < end; index++) {
      vertices[size] = pile.vertices[index];
      entered[size] = pile.distances[index];
      size += +(distances[pile.vertices[index]] === pile.distances[index]);
    }
    for (let index = 0; index < size; index++) {
      begins[index] = beginOf(vertices[index]);
      ends[index] = endOf(vertices[index]);
    }
    for (let index = 0; index < size; index++) {
      warmth[index] = weightsOf(vertices[index])[begins[index]] + targetsOf(vertices[index])[begins[index]];
    }
    return size;
  }

  function narrowRows(size: number, lightest: number, below: number): void {
    for (let index = 0; index < size; index++) {
      const weights = weightsOf(vertices[index]);
      const end = ends[index];
      let arc = begins[index];
      while (arc < end && weights[arc] < lightest) arc++;
      begins[index] = arc;
      if (below === Infinity) continue;
      while (arc < end && weights[arc] < below) arc++;
      ends[index] = arc;
    }
  }

  function draft(vertex: number, distance: number, begin: number, end: number): void {
    const targets = targetsOf(vertex);
    const weights = weightsOf(vertex);
    let count = pending.drafts;
    for (let arc = begin; arc < end; arc++) {
      const target = targets[arc];
      const length = extended(distance, weights[arc]);

      ints[4 * count] = target;
      ints[4 * count + 1] = vertex;
      floats[2 * count + 1] = length;
      // Every letter is written and only a useful one is kept: the branch could not be predicted.
      count += (~final[target >>> 5] >>> target) & 1;
    }
    pending.drafts = count;
  }

  function sendDrafts(): void {
    const count = pending.drafts;
    for (let index = 0; index < count; index++) known[index] = distances[ints[4 * index]];
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const length = floats[2 * index + 1];
      ints[4 * kept] = ints[4 * index];
      ints[4 * kept + 1] = ints[4 * index + 1];
      floats[2 * kept + 1] = length;
      kept += +(length < known[index]);
    }
    send(kept, false);
    pending.drafts = 0;
  }

  function relaxRows(size: number): void {
    for (let index = 0; index < size; index++) {
      counts.traversals += ends[index] - begins[index];
      for (let arc = begins[index]; arc < ends[index]; arc += MAIL_BATCH / 2) {
        if (pending.drafts >= MAIL_BATCH / 2) sendDrafts();
        draft(vertices[index], entered[index], arc, Math.min(ends[index], arc + MAIL_BATCH / 2));
      }
    }
  }

  return {
    member,
    distances,
    improved,
    counts,
    deliverOwn,
    deliverAll,
    extendAlone: loneExtenderOf(arcs, tree, improved, counts),
    start(seeds) {
      fill(distances.subarray(...shareOf(member, network.vertexCount)), Infinity);
      fill(final.subarray(...shareOf(member, final.length)), 0);
      counts.extensions = counts.traversals = improved.size = 0;
      member.barrier();
      for (const [vertex, distance] of seeds) {
        if ((owners[vertex >>> BLOCK_SHIFT] ?? 0) !== member.rank) continue;
        distances[vertex] = distance;
        parents[vertex] = vertex;
        if (vertex < network.linkedCount) improved.add(vertex, distance);
      }
    },
    settle(pile) {
      for (let index = 0; index < pile.size; index++)
        final[pile.vertices[index] >>> 5] |= 1 << pile.vertices[index];
      pile.size = 0;
    },
    extend(pile, lightest, below) {
      for (let start = 0; start < pile.size; start += BATCH) {
        const size = loadCurrent(pile, start, Math.min(pile.size, start + BATCH));
        if (lightest > 0 || below < Infinity) narrowRows(size, lightest, below);
        if (lightest === 0) counts.extensions += size;
        relaxRows(size);
      }
      sendDrafts();
    },
  };
}
