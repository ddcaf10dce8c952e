/** Rows of arcs that grow and shrink in place. A row that outgrows its room moves to the end of the arrays. */
import { allocate, ensureCapacity } from '@eic/graph';

const FIRST_ROOM = 8;

export class DynamicRows {
  /** Arcs read in looking for heads. */
  work = 0;
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  heads: Int32Array;
  weights: Float64Array;
  middles: Int32Array;
  private readonly limits: Int32Array;
  private used: number;

  constructor(vertexCount: number) {
    this.begins = new Int32Array(vertexCount).map((_, vertex) => FIRST_ROOM * vertex);
    this.ends = this.begins.slice();
    this.limits = this.begins.map((begin) => begin + FIRST_ROOM);
    this.used = FIRST_ROOM * vertexCount;
    this.heads = allocate(Int32Array, 4 * this.used);
    this.weights = allocate(Float64Array, 4 * this.used);
    this.middles = allocate(Int32Array, 4 * this.used);
  }

  /** The row must have no arc to this head. */
  append(vertex: number, head: number, weight: number, middle: number): void {
    if (this.ends[vertex] === this.limits[vertex]) this.move(vertex);
    this.write(this.ends[vertex]++, head, weight, middle);
  }

  /** Replaces any arc to this head. */
  put(vertex: number, head: number, weight: number, middle: number): void {
    const arc = this.find(vertex, head);
    if (arc < this.ends[vertex]) this.write(arc, head, weight, middle);
    else this.append(vertex, head, weight, middle);
  }

  /** The row must have an arc to this head. Its last arc fills the gap. */
  remove(vertex: number, head: number): void {
    const arc = this.find(vertex, head);
    const last = --this.ends[vertex];
    this.write(arc, this.heads[last], this.weights[last], this.middles[last]);
  }

  private find(vertex: number, head: number): number {
    const { heads } = this;
    const end = this.ends[vertex];
    let arc = this.begins[vertex];
    while (arc < end && heads[arc] !== head) arc++;
    this.work += arc - this.begins[vertex];
    return arc;
  }

  private write(arc: number, head: number, weight: number, middle: number): void {
    this.heads[arc] = head;
    this.weights[arc] = weight;
    this.middles[arc] = middle;
  }

  private move(vertex: number): void {
    const begin = this.begins[vertex];
    const length = this.ends[vertex] - begin;
    const to = this.used;
    this.used += 2 * length;
    this.heads = ensureCapacity(this.heads, this.used);
    this.weights = ensureCapacity(this.weights, this.used);
    this.middles = ensureCapacity(this.middles, this.used);
    for (let arc = begin; arc < begin + length; arc++)
      this.write(to + arc - begin, this.heads[arc], this.weights[arc], this.middles[arc]);
    this.begins[vertex] = to;
    this.ends[vertex] = to + length;
    this.limits[vertex] = this.used;
  }
}
