/**
 * Joins ways and nodes, which may come in any order, into streets. Both wait in a spool until the input ends, so it is read
 * once. Only the nodes of usable ways get a number and a place in an array. A street is the part of a way between two vertices.
 */
import type { ArrayAllocator } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { PackedCells } from '../cells.js';
import { readPiece } from '../spool.js';
import type { Piece, Spool } from '../spool.js';
import { UNITS_PER_DEGREE, WAY, historyFile } from './elements.js';
import type { Elements } from './elements.js';
import { IdSet } from './id-set.js';

/** A node's flags. */
const PLACED = 1;
const BARRIER = 2;
const VERTEX = 4;
/** Stands between two ways, and for a node that the extract lacks. */
const GAP = -1;
/** Entries of a chain that are scanned between two turns of the event loop. */
const STRIDE = 1 << 16;
const PAIR_RANGE = 2 ** 26;

/** Ways as `Elements` has them. */
export interface Ways extends Pick<Elements, 'ways' | 'refs'> {
  cells: PackedCells;
}

export interface StreetListener {
  /** Comes before the way's streets. `way` counts from 0 within `ways`. */
  onWay(ways: Ways, way: number): void;
  /** `points` has a longitude and a latitude for each of `count` points. Nobody may leave an end that is a barrier. */
  onStreet(
    from: number,
    to: number,
    points: Float64Array,
    count: number,
    fromBarrier: boolean,
    toBarrier: boolean,
  ): void;
}

export class Network {
  readonly counts = { ways: 0, cutWays: 0, repeatedWays: 0, barriers: 0 };
  private readonly nodeIds: IdSet;
  private readonly wayIds: IdSet;
  /** The ends of the streets so far. */
  private readonly pairs: IdSet;
  private readonly nodePieces: { piece: Piece; count: number; barriers: number }[] = [];
  private readonly wayPieces: { piece: Piece; wayNumbers: number; refs: number; offsets: number }[] = [];

  /** The numbers of all ways' nodes, with a gap before and after each way. */
  private chain: Int32Array = new Int32Array(0);
  private chainLength = 1;
  /** By a node's number. A degree counts the segments that meet there, up to 3. */
  private places: Int32Array = new Int32Array(0);
  private flags: Uint8Array = new Uint8Array(0);
  private degrees: Uint8Array = new Uint8Array(0);
  private points = new Float64Array(0);

  constructor(
    private readonly spool: Spool,
    private readonly arrays: ArrayAllocator,
  ) {
    [this.nodeIds, this.wayIds, this.pairs] = [new IdSet(arrays), new IdSet(arrays), new IdSet(arrays)];
  }

  add({ nodeIds, places, barriers, ways, refs, cells }: Elements): void {
    const { spool } = this;
    if (nodeIds.length + barriers.length > 0) {
      const piece = spool.put(nodeIds, barriers, places);
      this.nodePieces.push({ piece, count: nodeIds.length, barriers: barriers.length });
    }
    if (ways.length === 0) return;
    for (let at = 0; at < refs.length; at++) this.nodeIds.add(refs[at]);
    this.chainLength += refs.length + ways.length / WAY.width;
    const piece = spool.put(ways, refs, cells.offsets, cells.bytes);
    this.wayPieces.push({ piece, wayNumbers: ways.length, refs: refs.length, offsets: cells.offsets.length });
  }

  /** Once all elements are added. It gives the event loop turns, since a signal is heard only between them. */
  async join(listener: StreetListener): Promise<void> {
    const { arrays, nodeIds } = this;
    nodeIds.seal();
    this.chain = arrays.array(Int32Array, this.chainLength);
    this.places = arrays.array(Int32Array, 2 * nodeIds.size);
    this.flags = arrays.array(Uint8Array, nodeIds.size);
    this.degrees = arrays.array(Uint8Array, nodeIds.size);
    for (const { piece, count, barriers } of this.nodePieces) {
      const { buffer } = readPiece(piece);
      this.placeNodes(new Float64Array(buffer, 0, count), new Int32Array(buffer, 8 * (count + barriers)));
      this.markBarriers(new Float64Array(buffer, 8 * count, barriers));
      await nextTurn();
    }
    this.chain[0] = GAP;
    await this.forEachPiece((ways, start) => this.linkWays(ways, start));
    await this.scanChain((begin, end) => this.markVertices(begin, end));
    await this.scanChain((begin, end) => this.noteStraightStreets(begin, end));
    await this.forEachPiece((ways, start) => this.splitWays(ways, start, listener));
  }

  /** `start` is where the piece's first way lies in the chain. */
  private async forEachPiece(visit: (ways: Ways, start: number) => void): Promise<void> {
    let start = 1;
    for (const { piece, wayNumbers, refs, offsets } of this.wayPieces) {
      const { buffer } = readPiece(piece);
      const cellsAt = 8 * (wayNumbers + refs);
      const cells = {
        offsets: new Int32Array(buffer, cellsAt, offsets),
        bytes: new Uint8Array(buffer, cellsAt + 4 * offsets),
      };
      const ways = new Float64Array(buffer, 0, wayNumbers);
      visit({ ways, refs: new Float64Array(buffer, ways.byteLength, refs), cells }, start);
      start += refs + wayNumbers / WAY.width;
      await nextTurn();
    }
  }

  private async scanChain(visit: (begin: number, end: number) => void): Promise<void> {
    for (let begin = 1; begin < this.chainLength; begin += STRIDE) {
      visit(begin, Math.min(begin + STRIDE, this.chainLength));
      await nextTurn();
    }
  }

  private placeNodes(ids: Float64Array, given: Int32Array): void {
    const { nodeIds, places, flags } = this;
    for (let at = 0; at < ids.length; at++) {
      const node = nodeIds.numberOf(ids[at]);
      if (node < 0) continue;
      const latitude = given[2 * at];
      const longitude = given[2 * at + 1];
      if (flags[node] & PLACED && (places[2 * node] !== latitude || places[2 * node + 1] !== longitude))
        throw historyFile(`node ${ids[at]} has two places`);
      flags[node] |= PLACED;
      places[2 * node] = latitude;
      places[2 * node + 1] = longitude;
    }
  }

  private markBarriers(ids: Float64Array): void {
    for (const id of ids) {
      const node = this.nodeIds.numberOf(id);
      if (node >= 0) this.flags[node] |= BARRIER;
    }
  }

  private linkWays({ ways, refs }: Ways, start: number): void {
    const { nodeIds, chain, flags, counts } = this;
    for (let row = 0, ref = 0, at = start; row < ways.length; row += WAY.width) {
      const isNew = this.wayIds.add(ways[row + WAY.id]);
      let isCut = false;
      for (const end = ways[row + WAY.end]; ref < end; ref++) {
        const node = nodeIds.numberOf(refs[ref]);
        const isKept = isNew && (flags[node] & PLACED) !== 0;
        chain[at++] = isKept ? node : GAP;
        isCut ||= !isKept;
      }
      chain[at++] = GAP;
      if (!isNew) counts.repeatedWays++;
      else counts.ways++;
      if (isNew && isCut) counts.cutWays++;
    }
  }

  /** Vertices are the ends of ways, junctions, and barriers with their neighbours. */
  private markVertices(begin: number, end: number): void {
    const { chain, flags, degrees } = this;
    for (let at = begin; at < end; at++) {
      const node = chain[at];
      if (node === GAP) continue;
      const before = chain[at - 1];
      const after = chain[at + 1];
      const segments = (before === GAP ? 0 : 1) + (after === GAP ? 0 : 1);
      const degree = degrees[node] + segments;
      if (segments === 1 || degree > 2) flags[node] |= VERTEX;
      if (flags[node] & BARRIER) {
        for (const near of [before, node, after]) if (near !== GAP) flags[near] |= VERTEX;
        if (degrees[node] < 2 && degree >= 2) this.counts.barriers++;
      }
      degrees[node] = Math.min(3, degree);
    }
  }

  /** These have no inner point to keep, so any street beside them must keep one. */
  private noteStraightStreets(begin: number, end: number): void {
    const { chain, flags } = this;
    for (let at = begin; at < end; at++)
      if (chain[at] !== GAP && chain[at + 1] !== GAP && flags[chain[at]] & flags[chain[at + 1]] & VERTEX)
        this.addPair(chain[at], chain[at + 1]);
  }

  /** False if a street has these ends already. In a huge extract two pairs may look alike, which only costs a vertex. */
  private addPair(one: number, other: number): boolean {
    return this.pairs.add(
      (Math.min(one, other) % PAIR_RANGE) * PAIR_RANGE + (Math.max(one, other) % PAIR_RANGE),
    );
  }

  private splitWays(piece: Ways, start: number, listener: StreetListener): void {
    const { chain, flags } = this;
    const { ways, refs } = piece;
    for (let way = 0, first = 0; way < ways.length / WAY.width; way++) {
      const end = ways[way * WAY.width + WAY.end] | 0;
      // From an index in `refs` to one in the chain.
      const shift = start + way;
      const addStreet = (from: number, to: number): void => {
        if (from === to) return;
        this.trace(from + shift, to + shift);
        const [tail, head] = [chain[from + shift], chain[to + shift]];
        listener.onStreet(
          refs[from],
          refs[to],
          this.points,
          to - from + 1,
          this.blocks(tail),
          this.blocks(head),
        );
      };
      listener.onWay(piece, way);
      for (let from = first, to = first + 1; to < end; to++) {
        const tail = chain[from + shift];
        const head = chain[to + shift];
        if (tail !== GAP && head !== GAP) {
          if (!(flags[head] & VERTEX)) continue;
          // The builder drops loops and merges parallel edges, so such a street is cut into parts.
          const parts = tail === head ? 3 : to - from === 1 || this.addPair(tail, head) ? 1 : 2;
          for (let part = 0; part < parts; part++)
            addStreet(
              from + Math.floor(((to - from) * part) / parts),
              from + Math.floor(((to - from) * (part + 1)) / parts),
            );
        }
        from = to;
      }
      first = end;
    }
  }

  /** A barrier at a dead end keeps nobody from anything. */
  private blocks(node: number): boolean {
    return (this.flags[node] & BARRIER) !== 0 && this.degrees[node] >= 2;
  }

  /** Fills `points` from the chain, with both ends. */
  private trace(first: number, last: number): void {
    if (this.points.length < 2 * (last - first + 1)) this.points = new Float64Array(4 * (last - first + 1));
    const { chain, places, points } = this;
    for (let at = first, to = 0; at <= last; at++) {
      points[to++] = places[2 * chain[at] + 1] / UNITS_PER_DEGREE;
      points[to++] = places[2 * chain[at]] / UNITS_PER_DEGREE;
    }
  }
}
