/**
 * The ids of a graph while all are small integers. Each can then be its own provisional number, which saves a
 * cache miss for every end of an edge.
 */
import { allocate, ensureCapacity } from '@eic/native';
import { SMALL_ID_LIMIT } from './id-table.js';

export class SmallIds {
  count = 0;
  /** By first appearance. */
  private seen: Int32Array = allocate(Int32Array, 0);
  private readonly isSeen = new Uint8Array(SMALL_ID_LIMIT);
  /** Above every id so far. */
  limit = 0;

  /** Adds those that are new. */
  add(ids: Int32Array): void {
    this.seen = ensureCapacity(this.seen, this.count + ids.length);
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      if (this.isSeen[id] === 1) continue;
      this.isSeen[id] = 1;
      this.seen[this.count++] = id;
      if (id >= this.limit) this.limit = id + 1;
    }
  }

  byAppearance(): Int32Array {
    return this.seen.subarray(0, this.count);
  }

  ascending(): Int32Array {
    const { isSeen } = this;
    const ids = allocate(Int32Array, this.count);
    for (let id = 0, found = 0; found < ids.length; found += isSeen[id++]) ids[found] = id;
    return ids;
  }
}
