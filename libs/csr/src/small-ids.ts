/**
 * The ids of a graph while all are small integers. Each can then be its own provisional number, which saves a
 * cache miss for every end of an edge. Only a bit for each says whether it has been met.
 */
import { allocate, withRoom } from '@eic/native';
import { SMALL } from './id-table.js';

export class SmallIds {
  count = 0;
  /** Above every id so far. */
  limit = 0;
  /** By first appearance. */
  private met: Int32Array = allocate(Int32Array, 0);
  private readonly bits = new Int32Array(SMALL / 32);

  /** Copies the keys to `numbers`. False at a key that is not a small integer; those before it have been met. */
  meetAll(keys: Float64Array, numbers: Int32Array): boolean {
    const { bits } = this;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (key < 0 || key >= SMALL) return false;
      const id = (numbers[index] = key | 0);
      if ((bits[id >> 5] & (1 << id)) === 0) this.add(id);
    }
    return true;
  }

  byAppearance(): Int32Array {
    return this.met.subarray(0, this.count);
  }

  ascending(): Int32Array {
    const ids = allocate(Int32Array, this.count);
    for (let id = 0, found = 0; found < ids.length; id++) {
      ids[found] = id;
      found += (this.bits[id >> 5] >> id) & 1;
    }
    return ids;
  }

  private add(id: number): void {
    this.bits[id >> 5] |= 1 << id;
    this.limit = Math.max(this.limit, id + 1);
    this.met = withRoom(this.met, this.count + 1);
    this.met[this.count++] = id;
  }
}
