/** Takes drafted letters to the owners of the vertices that they name in their first word. */
import { BLOCK_SHIFT } from '@eic/core';
import { MESSAGE_BATCH, MESSAGE_BYTES } from './communicator.js';
import type { Communicator, MessageBuffer, Receiver } from './communicator.js';

export interface MessageRouter {
  /** Room for MESSAGE_BATCH letters. */
  readonly sendBuffer: MessageBuffer;
  /** Reads letters that lie in the mail. */
  readonly receive: Receiver;
  /** A member that is `alone` has the graph to itself, and receives every draft at once. */
  readonly send: (messageCount: number, alone: boolean) => void;
  /** Receives the letters to this member's own vertices, without waiting for the others. */
  readonly deliverOwn: () => void;
  /** Returns once every member has sent all it has, and this one has received its share. */
  readonly deliverAll: () => void;
}

/** `owners` has the rank for each block of vertices. */
export function createMessageRouter(
  comm: Communicator,
  owners: Uint8Array,
  createReceiver: (letters: MessageBuffer) => Receiver,
): MessageRouter {
  const { mailboxes } = comm;
  const buffer = new ArrayBuffer(MESSAGE_BATCH * MESSAGE_BYTES);
  const sendBuffer = { ints: new Int32Array(buffer), floats: new Float64Array(buffer) };
  const { ints: draftInts, floats: draftFloats } = sendBuffer;
  const { ints, floats, ends } = mailboxes ?? { ...sendBuffer, ends: new Int32Array(0) };
  const receive = createReceiver({ ints, floats });

  function sortIntoBoxes(messageCount: number): void {
    for (let draft = 0; draft < messageCount; draft++) {
      const target = draftInts[4 * draft];
      const slot = ends[owners[target >>> BLOCK_SHIFT]]++;
      ints[4 * slot] = target;
      ints[4 * slot + 1] = draftInts[4 * draft + 1];
      floats[2 * slot + 1] = draftFloats[2 * draft + 1];
    }
  }

  return {
    sendBuffer,
    receive,
    send(messageCount, alone) {
      if (!mailboxes) return receive(0, messageCount);
      if (mailboxes.room() < messageCount) mailboxes.exchange(true, receive);
      sortIntoBoxes(messageCount);
      if (alone) mailboxes.takeBack(receive);
    },
    deliverOwn: () => mailboxes?.takeBack(receive, comm.rank),
    deliverAll() {
      while (mailboxes?.exchange(false, receive));
    },
  };
}
