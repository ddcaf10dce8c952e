/** One worker's view of its team. Threads and MPI ranks implement it, so it assumes no shared memory. */

/** A letter is 16 bytes: two int32 at `ints[4 * slot]`, then one float64 at `floats[2 * slot + 1]`. */
export interface MessageBuffer {
  readonly ints: Int32Array;
  readonly floats: Float64Array;
}

export const MESSAGE_BYTES = 16;

/** Reads the mail's slots from `begin` to `end`. */
export type Receiver = (begin: number, end: number) => void;

/** One box of bounded size for each member. To send, write a letter at slot `ends[member]++`. */
export interface Mailboxes extends MessageBuffer {
  readonly ends: Int32Array;
  /** How many more letters every box can take: at least MESSAGE_BATCH after an exchange. */
  room(): number;
  /**
   * Empties the boxes and receives what the others sent; every member takes part. `more` says that this
   * member has more to send, and the result says whether any has.
   */
  exchange(more: boolean, receive: Receiver): boolean;
  /** Receives what this member has put into one box, or into all, instead of sending it. */
  takeBack(receive: Receiver, box?: number): void;
}

export const MESSAGE_BATCH = 1024;

/** Letters that one member can send between exchanges: they should still be in its cache when read. */
const MESSAGES_PER_WORKER = 1 << 15;

export function boxCapacity(poolSize: number): number {
  return Math.max(2 * MESSAGE_BATCH, Math.floor(MESSAGES_PER_WORKER / poolSize));
}

/** The most values that one member can give to `allGather`. */
export const MAX_GATHER_VALUES = 1024;

export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Absent in a team of one thread. */
  readonly mailboxes?: Mailboxes;
  barrier(): void;
  /** A barrier that also gives every member's values, by rank. They are valid until the next team call. */
  allGather(values: ArrayLike<number>): readonly Float64Array[];
  /** State that outlives a job, created on first use. */
  keep<T>(key: string, create: () => T): T;
}

/** Replaces each value by its sum over the team. */
export function allReduceSum(comm: Communicator, values: Float64Array): Float64Array {
  for (let start = 0; start < values.length; start += MAX_GATHER_VALUES) {
    const part = values.subarray(start, start + MAX_GATHER_VALUES);
    const all = comm.allGather(part);
    for (let index = 0; index < part.length; index++) {
      part[index] = all.reduce((sum, theirs) => sum + theirs[index], 0);
    }
  }
  return values;
}

export function allReduceMin(comm: Communicator, value: number): number {
  let least = Infinity;
  for (const theirs of comm.allGather([value])) least = Math.min(least, theirs[0]);
  return least;
}

/** This member's even share of the `count` items from `first` on, as begin and end. */
export function shareOf({ rank, size }: Communicator, count: number, first = 0): [number, number] {
  return [first + Math.floor((count * rank) / size), first + Math.floor((count * (rank + 1)) / size)];
}

const TURN = 512;

/** This member's vertices, as runs from a begin up to an end. The turns are short, because the hubs come first. */
export function* turnsOf(
  { rank, size }: Pick<Communicator, 'rank' | 'size'>,
  vertexCount: number,
): Generator<[number, number]> {
  for (let begin = rank * TURN; begin < vertexCount; begin += size * TURN)
    yield [begin, Math.min(vertexCount, begin + TURN)];
}

export class SerialCommunicator implements Communicator {
  readonly rank: number = 0;
  readonly size: number = 1;
  private readonly kept = new Map<string, unknown>();
  private readonly own = [new Float64Array(MAX_GATHER_VALUES)];

  barrier(): void {
    // Nobody to wait for.
  }

  allGather(values: ArrayLike<number>): readonly Float64Array[] {
    this.own[0].set(values);
    return this.own;
  }

  keep<T>(key: string, create: () => T): T {
    if (!this.kept.has(key)) this.kept.set(key, create());
    return this.kept.get(key) as T;
  }
}
