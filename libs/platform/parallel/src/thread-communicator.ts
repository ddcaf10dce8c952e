/**
 * Gathering and mail between threads. Both keep two copies of their shared memory and alternate, so that a
 * fast member can write the next round while a slow one still reads this one: one barrier a round is enough.
 */
import { availableParallelism } from 'node:os';
import { allocateBuffer } from '@eic/native';
import { Barrier } from './barrier.js';
import { MAX_GATHER_VALUES, MESSAGE_BYTES, SerialCommunicator, boxCapacity } from './communicator.js';
import type { Communicator, Mailboxes, Receiver } from './communicator.js';

export interface PoolMemory {
  size: number;
  barrier: Int32Array;
  gathered: SharedArrayBuffer;
  mailboxes: SharedArrayBuffer;
}

export function allocatePoolMemory(size: number): PoolMemory {
  return {
    size,
    barrier: Barrier.allocate(),
    gathered: allocateBuffer(2 * size * MAX_GATHER_VALUES * Float64Array.BYTES_PER_ELEMENT),
    mailboxes: allocateBuffer(2 * size * size * boxCapacity(size) * MESSAGE_BYTES),
  };
}

export function barrierOf({ barrier, size }: PoolMemory): Barrier {
  return new Barrier(barrier, size, size <= availableParallelism());
}

export class ThreadCommunicator extends SerialCommunicator {
  override readonly size: number;
  readonly mailboxes?: ThreadMailboxes;
  readonly gate: Barrier;
  private readonly slots: Float64Array[][];
  private turn = 0;

  constructor(
    override readonly rank: number,
    memory: PoolMemory,
  ) {
    super();
    const { size } = memory;
    const all = new Float64Array(memory.gathered);
    const slot = (index: number): Float64Array =>
      all.subarray(index * MAX_GATHER_VALUES, (index + 1) * MAX_GATHER_VALUES);
    this.size = size;
    this.gate = barrierOf(memory);
    this.slots = [0, size].map((first) => Array.from({ length: size }, (_, comm) => slot(first + comm)));
    this.mailboxes = size > 1 ? new ThreadMailboxes(this, memory.mailboxes) : undefined;
  }

  /** A failed job may have left the members on different turns. */
  startAfresh(): void {
    this.turn = 0;
    this.mailboxes?.startTurn(0);
  }

  override barrier(): void {
    this.gate.wait();
  }

  override allGather(values: ArrayLike<number>): readonly Float64Array[] {
    const slots = this.slots[this.turn];
    this.turn ^= 1;
    // `set` is slow on shared memory, and most calls give a value or two.
    const own = slots[this.rank];
    for (let index = 0; index < values.length; index++) own[index] = values[index];
    this.gate.wait();
    return slots;
  }
}

class ThreadMailboxes implements Mailboxes {
  readonly ints: Int32Array;
  readonly floats: Float64Array;
  readonly ends: Int32Array;
  private readonly capacity: number;
  /** The ends of this member's boxes, then whether it has more to send. */
  private readonly notice: Float64Array;
  private turn = 0;

  constructor(
    private readonly comm: Communicator,
    memory: SharedArrayBuffer,
  ) {
    this.ints = new Int32Array(memory);
    this.floats = new Float64Array(memory);
    this.ends = new Int32Array(comm.size);
    this.notice = new Float64Array(comm.size + 1);
    this.capacity = boxCapacity(comm.size);
  }

  startTurn(turn: number): void {
    this.turn = turn;
    for (let to = 0; to < this.ends.length; to++) this.ends[to] = this.boxStart(this.comm.rank, to);
  }

  room(): number {
    let fullest = 0;
    for (let to = 0; to < this.ends.length; to++) {
      fullest = Math.max(fullest, this.ends[to] - this.boxStart(this.comm.rank, to));
    }
    return this.capacity - fullest;
  }

  exchange(more: boolean, receive: Receiver): boolean {
    const { rank, size } = this.comm;
    for (let to = 0; to < size; to++) this.notice[to] = this.ends[to];
    this.notice[size] = Number(more);
    const notices = this.comm.allGather(this.notice);
    let anyMore = false;
    for (let from = 0; from < size; from++) {
      receive(this.boxStart(from, rank), notices[from][rank] | 0);
      anyMore ||= notices[from][size] === 1;
    }
    this.startTurn(this.turn ^ 1);
    return anyMore;
  }

  takeBack(receive: Receiver, box?: number): void {
    for (let to = box ?? 0; to <= (box ?? this.ends.length - 1); to++) {
      const start = this.boxStart(this.comm.rank, to);
      receive(start, this.ends[to]);
      this.ends[to] = start;
    }
  }

  private boxStart(from: number, to: number): number {
    const { size } = this.comm;
    return ((this.turn * size + from) * size + to) * this.capacity;
  }
}
