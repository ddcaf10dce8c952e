/** Takes drafted letters to the owners of the vertices that they name in their first word. */
import { BLOCK_SHIFT } from '@eic/graph';
import { LETTER_BYTES, MAIL_BATCH } from './member.js';
import type { Letters, Member, Receiver } from './member.js';

export interface Courier {
  /** Room for MAIL_BATCH letters. */
  readonly drafts: Letters;
  /** Reads letters that lie in the mail. */
  readonly receive: Receiver;
  /** A member that is `alone` has the graph to itself, and receives every draft at once. */
  readonly send: (draftCount: number, alone: boolean) => void;
  /** Receives the letters to this member's own vertices, without waiting for the others. */
  readonly deliverOwn: () => void;
  /** Returns once every member has sent all it has, and this one has received its share. */
  readonly deliverAll: () => void;
}

/** `owners` has the rank for each block of vertices. */
export function courierOf(
  member: Member,
  owners: Uint8Array,
  receiverOf: (letters: Letters) => Receiver,
): Courier {
  const { mail } = member;
  const buffer = new ArrayBuffer(MAIL_BATCH * LETTER_BYTES);
  const drafts = { ints: new Int32Array(buffer), floats: new Float64Array(buffer) };
  const { ints: draftInts, floats: draftFloats } = drafts;
  const { ints, floats, ends } = mail ?? { ...drafts, ends: new Int32Array(0) };
  const receive = receiverOf({ ints, floats });

  function sortIntoBoxes(draftCount: number): void {
    for (let draft = 0; draft < draftCount; draft++) {
      const target = draftInts[4 * draft];
      const slot = ends[owners[target >>> BLOCK_SHIFT]]++;
      ints[4 * slot] = target;
      ints[4 * slot + 1] = draftInts[4 * draft + 1];
      floats[2 * slot + 1] = draftFloats[2 * draft + 1];
    }
  }

  return {
    drafts,
    receive,
    send(draftCount, alone) {
      if (!mail) return receive(0, draftCount);
      if (mail.room() < draftCount) mail.exchange(true, receive);
      sortIntoBoxes(draftCount);
      if (alone) mail.takeBack(receive);
    },
    deliverOwn: () => mail?.takeBack(receive, member.rank),
    deliverAll() {
      while (mail?.exchange(false, receive));
    },
  };
}
