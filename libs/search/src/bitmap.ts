import { BLOCK_SHIFT } from '@eic/graph';
import type { VertexList } from './state.js';

const BLOCK_WORDS = 1 << (BLOCK_SHIFT - 5);

/** The blocks that a worker covers: every `size`-th, from `rank` on. */
export interface Share {
  readonly rank: number;
  readonly size: number;
}

export const EVERYTHING: Share = { rank: 0, size: 1 };

export const SET = 0;
export const CLEAR = -1;

/** Lists, in rising order, the vertices of a share that are below `limit` and whose bit is as wanted. */
export function collect(
  bitmap: Int32Array,
  wanted: typeof SET | typeof CLEAR,
  { rank, size }: Share,
  limit: number,
  list: VertexList,
): void {
  const { vertices } = list;
  let count = 0;
  for (let first = rank * BLOCK_WORDS; first * 32 < limit; first += size * BLOCK_WORDS) {
    for (let word = first; word < first + BLOCK_WORDS; word++) {
      for (let bits = bitmap[word] ^ wanted; bits !== 0; bits &= (bits - 1) | 0) {
        vertices[count++] = (word << 5) + 31 - Math.clz32(bits & (~bits + 1));
      }
    }
  }
  while (count > 0 && vertices[count - 1] >= limit) count--;
  list.size = count;
}
