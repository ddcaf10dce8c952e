/**
 * The pull between ranks: the paper's REQUEST. A rank knows which vertices are settled, but holds only its own
 * distances, so it asks each settled neighbour's owner for the path over the edge. It asks in waves, each twice
 * as far along the row as the last, so that early answers can cut the rest short.
 */
import { incomingOf } from '@eic/core';
import { allocate, fill } from '@eic/native';
import type { Batch } from '../engine/batch.js';
import { CLEAR } from '../engine/bitmap.js';
import type { RelaxChannel } from '../engine/relax-channel.js';
import type { SearchState } from '../engine/state.js';
import type { Step } from '../engine/step.js';
import { createUnwantedSkipper } from '../engine/unwanted.js';
import type { MpiCommunicator } from './communicator.js';
import { createRequestChannel } from './request-channel.js';

/** Vertices that go through the waves together: enough to repay an exchange, few enough to stay in the cache. */
const GROUP = 4096;

export function createRequester(
  state: SearchState,
  rank: MpiCommunicator,
  batch: Batch,
  channel: RelaxChannel,
): (step: Step) => void {
  const { csr, work, distances } = state;
  const { settled } = state.bitmaps;
  const { beginOf, endOf, targetsOf, weightsOf, switchTo } = state.arcs;
  const { ints, floats } = rank.mailboxes;
  const list = work.vertices;
  /** The group's vertices that are still asking, and the arc where each goes on. */
  const asking = new Int32Array(GROUP);
  const nextArcs = new Int32Array(GROUP);
  const wanted = allocate(Int32Array, settled.length);
  const skipUnwanted = createUnwantedSkipper(state, (vertex) => (wanted[vertex >>> 5] >>> vertex) & 1);
  const round = { pullFrom: 0, upper: 0 };
  const { request, flush, finish } = createRequestChannel(rank, state.owners, answer, channel.receive);

  /** Turns ⟨neighbour, asker, weight⟩ into the letter that the neighbour would have pushed. */
  function answer(begin: number, end: number): void {
    for (let slot = begin; slot < end; slot++) floats[2 * slot + 1] += distances[ints[4 * slot]];
    let answers = 0;
    for (let slot = begin; slot < end; slot++) {
      const neighbour = ints[4 * slot];
      answers += +(floats[2 * slot + 1] < round.upper) & +(distances[neighbour] >= round.pullFrom);
      ints[4 * slot] = ints[4 * slot + 1];
      ints[4 * slot + 1] = neighbour;
      if (floats[2 * slot + 1] >= round.upper) floats[2 * slot + 1] = Infinity;
    }
    state.counters.answers += answers;
  }

  function loadGroup(start: number, end: number): void {
    for (let at = start; at < end;) {
      const size = batch.load(at, end);
      for (let index = 0; index < size; index++, at++) {
        asking[at - start] = batch.vertices[index];
        nextArcs[at - start] = batch.begins[index];
        batch.prefetchSink[index] = targetsOf(batch.vertices[index])[batch.begins[index]];
      }
    }
  }

  /** Each vertex asks up to `quota` neighbours. Returns how many vertices may have more to ask. */
  function askWave(count: number, quota: number, { pullFrom, upper, earlyExit }: Step): number {
    let kept = 0;
    let traversals = 0;
    for (let index = 0; index < count; index++) {
      const vertex = asking[index];
      const targets = targetsOf(vertex);
      const weights = weightsOf(vertex);
      const end = endOf(vertex);
      const bound = earlyExit && distances[vertex] < upper ? distances[vertex] : upper;
      let left = quota;
      let arc = nextArcs[index];
      for (; arc < end && left > 0 && pullFrom + weights[arc] < bound; arc++) {
        const neighbour = targets[arc];
        if (((settled[neighbour >>> 5] >>> neighbour) & 1) === 0) continue;
        request(neighbour, vertex, weights[arc]);
        left--;
      }
      traversals += arc - nextArcs[index];
      asking[kept] = vertex;
      nextArcs[kept] = arc;
      kept += +(left === 0) & +(arc < end);
    }
    state.counters.traversals += traversals;
    return kept;
  }

  /** Marks the neighbours whose short edges could still improve a vertex. A mark on a settled one does no harm. */
  function markWanted(start: number, end: number, { lower, upper }: Step): void {
    for (let index = start; index < end; index++) {
      const vertex = list[index];
      const targets = targetsOf(vertex);
      const weights = weightsOf(vertex);
      const bound = distances[vertex] < upper ? distances[vertex] : upper;
      for (
        let arc = beginOf(vertex), last = endOf(vertex);
        arc < last && lower + weights[arc] < bound;
        arc++
      ) {
        wanted[targets[arc] >>> 5] |= 1 << targets[arc];
      }
    }
  }

  return (step) => {
    const marksWanted = step.earlyExit && !step.eager;
    round.pullFrom = step.pullFrom;
    round.upper = step.upper;
    fill(wanted, 0);
    state.collect(settled, CLEAR, state.ownBlocks);
    switchTo(incomingOf(csr));
    for (let start = 0; start < work.size; start += GROUP) {
      const end = Math.min(work.size, start + GROUP);
      loadGroup(start, end);
      for (let count = end - start, quota = 1; count > 0; quota *= 2) {
        count = askWave(count, quota, step);
        flush();
      }
      if (marksWanted) markWanted(start, end, step);
    }
    finish();
    switchTo(csr);
    if (!marksWanted) return;
    rank.unite(wanted);
    skipUnwanted();
  };
}
