/** Takes drafted paths to the owners of their vertices, which keep the shortest: the paper's RELAX. */
import { BLOCK_SHIFT } from '@eic/graph';
import { LETTER_BYTES, MAIL_BATCH } from '@eic/parallel';
import type { Letters, Receiver } from '@eic/parallel';
import { BATCH } from './batch.js';
import type { SearchState } from './state.js';

export interface Post {
  /** Room for MAIL_BATCH letters of ⟨vertex, parent, distance⟩. */
  readonly drafts: Letters;
  /** Starts a round. A worker that is `alone` has the graph to itself, and applies every draft. */
  readonly open: (upper: number, alone: boolean) => void;
  readonly send: (draftCount: number) => void;
  /** Applies the paths to this worker's own vertices, without waiting for the others. */
  readonly deliverOwn: () => void;
  /** Returns once every worker has sent all it has, and this one has applied its share. */
  readonly deliverAll: () => void;
}

export function postOf(state: SearchState): Post {
  const { owners } = state;
  const { mail } = state.member;
  const draftBuffer = new ArrayBuffer(MAIL_BATCH * LETTER_BYTES);
  const drafts = { ints: new Int32Array(draftBuffer), floats: new Float64Array(draftBuffer) };
  const { ints: draftInts, floats: draftFloats } = drafts;
  const { ints, floats, ends } = mail ?? { ...drafts, ends: new Int32Array(0) };
  const applyMail = letterReader(state, { ints, floats });
  const round = { upper: 0, mail };
  const receive: Receiver = (begin, end) => applyMail(begin, end, round.upper);

  function sortIntoBoxes(draftCount: number): void {
    for (let draft = 0; draft < draftCount; draft++) {
      const target = draftInts[4 * draft];
      const slot = ends[owners[target >>> BLOCK_SHIFT]]++;
      ints[4 * slot] = target;
      ints[4 * slot + 1] = draftInts[4 * draft + 1];
      floats[2 * slot + 1] = draftFloats[2 * draft + 1];
    }
  }

  function send(draftCount: number): void {
    if (!mail) return receive(0, draftCount);
    if (mail.room() < draftCount) mail.exchange(true, receive);
    sortIntoBoxes(draftCount);
    if (!round.mail) mail.takeBack(receive);
  }

  return {
    drafts,
    send,
    open(upper, alone) {
      round.upper = upper;
      round.mail = alone ? undefined : mail;
    },
    deliverOwn: () => mail?.takeBack(receive, state.member.rank),
    deliverAll() {
      while (round.mail?.exchange(false, receive));
    },
  };
}

function letterReader(
  state: SearchState,
  { ints, floats }: Letters,
): (begin: number, end: number, upper: number) => void {
  const { distances, parents } = state;
  const { queued } = state.marks;
  const { near } = state.agenda;
  // Stored only so that the loads that fill the cache are not optimized away.
  const warmth = new Float64Array(BATCH);

  function apply(begin: number, end: number, upper: number): void {
    for (let slot = begin; slot < end; slot++)
      warmth[slot - begin] = distances[ints[4 * slot]] + parents[ints[4 * slot]];
    let newlyQueued = 0;
    for (let slot = begin; slot < end; slot++) {
      const vertex = ints[4 * slot];
      const length = floats[2 * slot + 1];
      // Never on a tie: zero weights, and weights lost to rounding, would make cycles of parents.
      if (!(length < distances[vertex])) continue;
      distances[vertex] = length;
      parents[vertex] = ints[4 * slot + 1];
      if (length < upper) {
        newlyQueued += (~queued[vertex >>> 5] >>> vertex) & 1;
        queued[vertex >>> 5] |= 1 << vertex;
      } else {
        near.add(vertex, length);
      }
    }
    state.tally.queued += newlyQueued;
  }

  return (begin, end, upper) => {
    for (let start = begin; start < end; start += BATCH) apply(start, Math.min(end, start + BATCH), upper);
  };
}
