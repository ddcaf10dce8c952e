/** Ids and their positions, in memory of their own so that they outlive the mapping. */
import { setImmediate } from 'node:timers/promises';
import { unknownVertex } from '@eic/api';
import { badUsage, findIds, idAt, plainInteger, scramble } from '@eic/graph';
import type { VertexIds } from '@eic/graph';
import { textOf } from './arguments.js';
import type { VertexId, Vertices } from './public.js';

const IDS_PER_TURN = 1 << 15;
const MOST_LOAD = 0.7;

function hashOfBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return scramble(hash);
}

function hashOfInteger(value: number): number {
  return scramble(value ^ scramble(value / 2 ** 32));
}

export class IdIndex implements Vertices {
  readonly vertexCount: number;
  /** Open addressing, with one more than the position: a Map holds only 2^24 entries. */
  private readonly slots: Int32Array;

  private constructor(private readonly ids: VertexIds) {
    this.vertexCount = ids.count;
    this.slots = new Int32Array(ids.kind === 'range' ? 0 : 2 ** Math.ceil(Math.log2(ids.count / MOST_LOAD)));
  }

  static async of(ids: VertexIds): Promise<IdIndex> {
    if (ids.kind === 'range') return new IdIndex(ids);
    const index = new IdIndex(
      ids.kind === 'integer'
        ? { ...ids, values: ids.values.slice() }
        : { ...ids, offsets: ids.offsets.slice(), bytes: ids.bytes.slice() },
    );
    for (let position = 0; position < ids.count; position++) {
      if (position % IDS_PER_TURN === 0) await setImmediate();
      const hash =
        ids.kind === 'integer'
          ? hashOfInteger(ids.values[position])
          : hashOfBytes(ids.bytes, ids.offsets[position], ids.offsets[position + 1]);
      index.slots[index.slotFor(hash)] = position + 1;
    }
    return index;
  }

  idAt(index: number): string {
    if (Number.isInteger(index) && index >= 0 && index < this.vertexCount) return idAt(this.ids, index);
    throw badUsage(`${index} is no index of a vertex`);
  }

  indexOf(id: VertexId): number {
    const { ids } = this;
    const text = textOf(id);
    if (ids.kind === 'range') return findIds(ids, [text])[0];
    const bytes = Buffer.from(text);
    const hash =
      ids.kind === 'integer' ? hashOfInteger(plainInteger(text) ?? 0) : hashOfBytes(bytes, 0, bytes.length);
    return this.slots[this.slotFor(hash, text)] - 1;
  }

  /** Throws if the graph has no such vertex. */
  find(id: VertexId): number {
    const index = this.indexOf(id);
    if (index < 0) throw unknownVertex(this.ids, textOf(id));
    return index;
  }

  /** The slot that holds the id, or else the first free one. */
  private slotFor(hash: number, id?: string): number {
    const { slots } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && (id === undefined || idAt(this.ids, slots[slot] - 1) !== id))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
