import { BLOCK_SHIFT } from '@eic/core';
import type { VertexList } from './state.js';

const BLOCK_WORDS = 1 << (BLOCK_SHIFT - 5);

/** The blocks of vertices that a worker covers, in rising order. */
export type BlockList = Int32Array;

export const SET = 0;
export const CLEAR = -1;

/** Lists, in rising order, the linked vertices of a share whose bit is as wanted. */
export type Collect = (bitmap: Int32Array, wanted: typeof SET | typeof CLEAR, share: BlockList) => void;

export function createBitmapScanner(list: VertexList, nonIsolatedCount: number): Collect {
  const { vertices } = list;

  function collectBlock(bitmap: Int32Array, wanted: number, block: number, count: number): number {
    for (let word = block * BLOCK_WORDS; word < (block + 1) * BLOCK_WORDS; word++) {
      for (let bits = bitmap[word] ^ wanted; bits !== 0; bits &= (bits - 1) | 0) {
        vertices[count++] = (word << 5) + 31 - Math.clz32(bits & (~bits + 1));
      }
    }
    return count;
  }

  return (bitmap, wanted, share) => {
    list.size = 0;
    for (let index = 0; index < share.length; index++)
      list.size = collectBlock(bitmap, wanted, share[index], list.size);
    while (list.size > 0 && vertices[list.size - 1] >= nonIsolatedCount) list.size--;
  };
}
