/** A hash table from ids to their positions. A Map would hold only 2^24 of them. */
import { decodeText, hashOfBytes, hashOfInteger, idEnd, idStart, plainInteger } from './ids.js';
import type { TextIds, VertexIds } from './ids.js';

const MAX_LOAD = 0.7;
const LONE_SURROGATE = /\p{Surrogate}/u;
/** Of UTF-8, for each of a string's code units. */
const MAX_BYTES_PER_UNIT = 3;
const ENCODER = new TextEncoder();

export class IdLookup {
  /** Room for the id that is sought, since making an array takes longer than the search. */
  private encoded = new Uint8Array(0);
  /** Open addressing, with one more than the position. A range needs no table. */
  private readonly slots: Int32Array;

  constructor(private readonly ids: VertexIds) {
    this.slots = new Int32Array(ids.kind === 'range' ? 0 : 2 ** Math.ceil(Math.log2(ids.count / MAX_LOAD)));
  }

  /** False if another position has the same id. */
  add(position: number): boolean {
    const { ids, slots } = this;
    if (ids.kind === 'range') return true;
    const hash =
      ids.kind === 'integer'
        ? hashOfInteger(ids.values[position])
        : hashOfBytes(ids.bytes, idStart(ids, position), idEnd(ids, position));
    const slot = this.slotFor(hash, (other) => this.areEqual(position, other));
    return (slots[slot] ||= position + 1) === position + 1;
  }

  /** -1 if no position that was added has this id. */
  find(id: string): number {
    if (this.ids.kind !== 'text') {
      const integer = plainInteger(id);
      return integer === undefined ? -1 : this.findInteger(integer);
    }
    // It would be encoded as U+FFFD, which an id may hold.
    if (LONE_SURROGATE.test(id)) return -1;
    if (this.encoded.length < MAX_BYTES_PER_UNIT * id.length)
      this.encoded = new Uint8Array(MAX_BYTES_PER_UNIT * id.length);
    return this.findText(this.encoded, 0, ENCODER.encodeInto(id, this.encoded).written);
  }

  /** The same for an id in UTF-8, without making a string of it where the ids are text. */
  findText(bytes: Uint8Array, begin: number, end: number): number {
    const { ids, slots } = this;
    if (ids.kind !== 'text') return this.find(decodeText(bytes.subarray(begin, end)));
    const slot = this.slotFor(hashOfBytes(bytes, begin, end), (other) =>
      hasBytes(ids, other, bytes, begin, end),
    );
    return slots[slot] - 1;
  }

  /** The same for a plain integer, without making a string of it where the ids are integers. */
  findInteger(id: number): number {
    const { ids } = this;
    if (ids.kind === 'range') return id >= ids.first && id < ids.first + ids.count ? id - ids.first : -1;
    if (ids.kind === 'text') return this.find(String(id));
    // It runs for each end of each edge, where a closure for `slotFor` would cost more than the search.
    const { slots } = this;
    let slot = hashOfInteger(id) & (slots.length - 1);
    while (slots[slot] !== 0 && ids.values[slots[slot] - 1] !== id) slot = (slot + 1) & (slots.length - 1);
    return slots[slot] - 1;
  }

  /** The slot whose position matches, or else the first free one. */
  private slotFor(hash: number, matches: (position: number) => boolean): number {
    const { slots } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && !matches(slots[slot] - 1)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private areEqual(first: number, second: number): boolean {
    const { ids } = this;
    if (ids.kind !== 'text') return ids.kind === 'integer' && ids.values[first] === ids.values[second];
    return hasBytes(ids, second, ids.bytes, idStart(ids, first), idEnd(ids, first));
  }
}

function hasBytes(ids: TextIds, position: number, bytes: Uint8Array, begin: number, end: number): boolean {
  let own = idStart(ids, position);
  if (idEnd(ids, position) - own !== end - begin) return false;
  let at = begin;
  while (at < end && bytes[at] === ids.bytes[own++]) at++;
  return at >= end;
}
