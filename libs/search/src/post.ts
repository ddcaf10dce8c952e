/** Takes drafted paths to the owners of their vertices, which keep the shortest: the paper's RELAX. */
import { BLOCK_SHIFT } from '@eic/graph';
import { MAIL_BATCH } from '@eic/parallel';
import type { Letters, Mail, Receiver } from '@eic/parallel';
import type { SearchState } from './state.js';

export class Post {
  private readonly receive: Receiver;

  /** Without `mail`, this worker has the graph to itself and applies every draft. */
  constructor(
    private readonly state: SearchState,
    upper: number,
    private readonly mail?: Mail,
  ) {
    this.receive = (letters, begin, end) => applyLetters(state, upper, letters, begin, end);
  }

  sendDrafts(): void {
    const { state, mail } = this;
    if (mail) {
      if (mail.room() < MAIL_BATCH) mail.exchange(true, this.receive);
      sortIntoBoxes(state, mail);
    } else {
      this.receive(state.drafts, 0, state.draftCount);
    }
    state.draftCount = 0;
  }

  /** Applies the paths to this worker's own vertices, without waiting for the others. */
  deliverOwn(): void {
    this.sendDrafts();
    this.mail?.receiveOwn(this.receive);
  }

  /** Returns once every worker has sent all it has, and this one has applied its share. */
  deliverAll(): void {
    this.sendDrafts();
    while (this.mail?.exchange(false, this.receive));
  }
}

function sortIntoBoxes({ drafts, draftCount, owners }: SearchState, mail: Mail): void {
  const { ints: draftInts, floats: draftFloats } = drafts;
  const { ints, floats, ends } = mail;
  for (let draft = 0; draft < draftCount; draft++) {
    const target = draftInts[4 * draft];
    const slot = ends[owners[target >>> BLOCK_SHIFT]]++;
    ints[4 * slot] = target;
    ints[4 * slot + 1] = draftInts[4 * draft + 1];
    floats[2 * slot + 1] = draftFloats[2 * draft + 1];
  }
}

function applyLetters(
  state: SearchState,
  upper: number,
  { ints, floats }: Letters,
  begin: number,
  end: number,
): void {
  const { distances, parents } = state;
  const { queued } = state.marks;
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
      state.agenda.near.add(vertex, length);
    }
  }
  state.tally.queued += newlyQueued;
}
