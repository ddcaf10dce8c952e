/** Sends requests to the owners of the vertices that they name in their first word, and takes their answers. */
import { BLOCK_SHIFT } from '@eic/graph';
import { MAIL_BATCH } from '../member.js';
import type { Receiver } from '../member.js';
import type { Rank } from './rank.js';

export interface Asker {
  readonly request: (vertex: number, word: number, value: number) => void;
  /** Returns with the answers to this rank's requests so far. It will ask more. */
  readonly flush: () => void;
  /** Returns with all answers, once no rank has more to ask. */
  readonly finish: () => void;
}

/** Both functions work on the slots of the rank's mail. */
export function askerOf({ mail }: Rank, owners: Uint8Array, answer: Receiver, receive: Receiver): Asker {
  const { ints, floats, ends } = mail;
  const room = { left: 0 };

  function flush(): void {
    mail.ask(true, answer, receive);
    room.left = 0;
  }

  function makeRoom(): void {
    if (mail.room() < MAIL_BATCH) flush();
    room.left = mail.room();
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
      while (mail.ask(false, answer, receive));
      room.left = 0;
    },
  };
}
