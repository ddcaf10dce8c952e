/** Mail between ranks: boxes of a fixed size, emptied by an all-to-all. */
import { allocate, reinterpret } from '@eic/native';
import { MESSAGE_BYTES, boxCapacity } from '@eic/parallel';
import type { Mailboxes, Receiver } from '@eic/parallel';
import type { Mpi, Parcels } from './binding.js';

/** What each rank tells each other before an exchange. */
const NOTICE = { letters: 0, more: 1, sendsAny: 2, words: 3 };

export class MpiMailboxes implements Mailboxes {
  readonly ints: Int32Array;
  readonly floats: Float64Array;
  readonly ends: Int32Array;
  private readonly capacity: number;
  private readonly outgoing: Parcels;
  private readonly incoming: Parcels;
  private readonly notices: Int32Array;
  private readonly theirNotices: Int32Array;

  /** The boxes to each rank come first, then those from each. */
  constructor(
    private readonly mpi: Mpi,
    private readonly traffic: { bytes: number },
  ) {
    const { size } = mpi;
    this.capacity = boxCapacity(size);
    const half = size * this.capacity * MESSAGE_BYTES;
    const bytes = allocate(Uint8Array, 2 * half);
    const starts = allocate(Int32Array, size);
    starts.forEach((_, rank) => (starts[rank] = rank * this.capacity * MESSAGE_BYTES));
    this.outgoing = { bytes: bytes.subarray(0, half), starts, counts: allocate(Int32Array, size) };
    this.incoming = { bytes: bytes.subarray(half), starts, counts: allocate(Int32Array, size) };
    this.ints = reinterpret(Int32Array, bytes);
    this.floats = reinterpret(Float64Array, bytes);
    this.ends = new Int32Array(size).map((_, rank) => rank * this.capacity);
    this.notices = allocate(Int32Array, NOTICE.words * size);
    this.theirNotices = allocate(Int32Array, NOTICE.words * size);
  }

  room(): number {
    const { ends, capacity } = this;
    let fullest = 0;
    for (let to = 0; to < ends.length; to++) fullest = Math.max(fullest, ends[to] - to * capacity);
    return capacity - fullest;
  }

  exchange(more: boolean, receive: Receiver): boolean {
    const { anyMore } = this.send(more, receive);
    this.takeBack(receive, this.mpi.rank);
    for (let to = 0; to < this.ends.length; to++) this.ends[to] = to * this.capacity;
    return anyMore;
  }

  /** Like `exchange`, but each letter is a request: `answer` rewrites it in place, and its sender receives it back. */
  ask(more: boolean, answer: Receiver, receive: Receiver): boolean {
    const { rank } = this.mpi;
    const { anyMore, anySent } = this.send(more, answer);
    answer(rank * this.capacity, this.ends[rank]);
    if (anySent) this.move(this.incoming, this.outgoing);
    this.takeBack(receive);
    return anyMore;
  }

  takeBack(receive: Receiver, box?: number): void {
    for (let to = box ?? 0; to <= (box ?? this.ends.length - 1); to++) {
      receive(to * this.capacity, this.ends[to]);
      this.ends[to] = to * this.capacity;
    }
  }

  /** Sends every box but this rank's own, and reads what the others sent. */
  private send(more: boolean, read: Receiver): { anyMore: boolean; anySent: boolean } {
    const { mpi, ends, capacity, notices, theirNotices, outgoing, incoming } = this;
    const { rank, size } = mpi;
    const lettersTo = (to: number): number => (to === rank ? 0 : ends[to] - to * capacity);
    const sendsAny = ends.some((_, to) => lettersTo(to) > 0);
    for (let to = 0; to < size; to++) {
      notices[to * NOTICE.words + NOTICE.letters] = lettersTo(to);
      notices[to * NOTICE.words + NOTICE.more] = +more;
      notices[to * NOTICE.words + NOTICE.sendsAny] = +sendsAny;
      outgoing.counts[to] = lettersTo(to) * MESSAGE_BYTES;
    }
    mpi.allToAll(notices, theirNotices);
    this.traffic.bytes += (notices.byteLength / size) * (size - 1);

    const any = { anyMore: false, anySent: false };
    for (let from = 0; from < size; from++) {
      incoming.counts[from] = theirNotices[from * NOTICE.words + NOTICE.letters] * MESSAGE_BYTES;
      any.anyMore ||= theirNotices[from * NOTICE.words + NOTICE.more] === 1;
      any.anySent ||= theirNotices[from * NOTICE.words + NOTICE.sendsAny] === 1;
    }
    if (any.anySent) this.move(outgoing, incoming);
    for (let from = 0; from < size; from++) {
      const start = (size + from) * capacity;
      read(start, start + theirNotices[from * NOTICE.words + NOTICE.letters]);
    }
    return any;
  }

  private move(sent: Parcels, received: Parcels): void {
    this.mpi.allToAllParcels(sent, received);
    for (const count of sent.counts) this.traffic.bytes += count;
  }
}
