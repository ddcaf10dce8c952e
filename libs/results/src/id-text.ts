/** Ids as each output format needs them, so that users' text stays text. */
import type { VertexIds } from '@eic/graph';
import { LONGEST_NUMBER } from './text-buffer.js';
import type { TextBuffer } from './text-buffer.js';

/** Writes the UTF-8 bytes of a text id. It may take up to MOST_GROWTH times as many, plus LONGEST_NUMBER. */
export type IdEncoder = (text: TextBuffer, bytes: Uint8Array, start: number, end: number) => void;

const MOST_GROWTH = 6;
const BACKSLASH = 0x5c;

function escaping(escapes: Record<string, string>): IdEncoder {
  const letters = new Uint8Array(256);
  for (const [character, letter] of Object.entries(escapes))
    letters[character.charCodeAt(0)] = letter.charCodeAt(0);
  return (text, bytes, start, end) => {
    for (let at = start; at < end; at++) {
      const letter = letters[bytes[at]];
      if (letter !== 0) text.byte(BACKSLASH);
      text.byte(letter !== 0 ? letter : bytes[at]);
    }
  };
}

export const tsvId = escaping({ '\t': 't', '\n': 'n', '\r': 'r', '\\': '\\' });

/** Writes the id at a position, and leaves as much room after it as there was before. */
export function writeId(
  text: TextBuffer,
  ids: VertexIds,
  position: number,
  encode: IdEncoder,
  room: number,
): void {
  if (ids.kind === 'range') return text.number(ids.first + position);
  if (ids.kind === 'integer') return text.number(ids.values[position]);
  const start = ids.offsets[position];
  const end = ids.offsets[position + 1];
  text.reserve(MOST_GROWTH * (end - start) + LONGEST_NUMBER + room);
  encode(text, ids.bytes, start, end);
}
