/** Sends requests to the owners of the vertices that they name in their first word, and takes their answers. */
import { BLOCK_SHIFT } from '@eic/core';
import { MESSAGE_BATCH } from '@eic/parallel';
import type { Receiver } from '@eic/parallel';
import type { MpiCommunicator } from './communicator.js';

export interface RequestChannel {
  readonly request: (vertex: number, word: number, value: number) => void;
  /** Returns with the answers to this rank's requests so far. It will ask more. */
  readonly flush: () => void;
  /** Returns with all answers, once no rank has more to ask. */
  readonly finish: () => void;
}

/** Both functions work on the slots of the rank's mail. */
export function createRequestChannel(
  { mailboxes }: MpiCommunicator,
  owners: Uint8Array,
  answer: Receiver,
  receive: Receiver,
): RequestChannel {
  const { ints, floats, ends } = mailboxes;
  const room = { left: 0 };

  function flush(): void {
    mailboxes.ask(true, answer, receive);
    room.left = 0;
  }

  function makeRoom(): void {
    if (mailboxes.room() < MESSAGE_BATCH) flush();
    room.left = mailboxes.room();
  }

  return {
    flush,
    request(vertex, word, value) {
      if (room.left === 0) makeRoom();
      room.left--;
      const slot = ends[owners[vertex >>> BLOCK_SHIFT]]++;
      ints[4 * slot] = vertex;
      ints[4 * slot + 1] = word;
      floats[2 * slot + 1] = value;
    },
    finish() {
      while (mailboxes.ask(false, answer, receive));
      room.left = 0;
    },
  };
}
