/** A barrier in shared memory that can be broken, so that one failure never leaves the others waiting. */

// Each word has a cache line of its own.
const ARRIVED = 0;
const GENERATION = 16;
const SLEEPERS = 32;
const WORDS = 48;

/** Generations count in twos, which leaves the low bit to mark a broken barrier. */
const BROKEN = 1;

/**
 * A member spins for up to a few milliseconds. Waking it from sleep costs more than most waits last, and Linux
 * often wakes it on its waker's core, where the two then keep each other waiting: a third of a search. Where
 * spinning keeps failing, as when other programs have taken the cores, it spins less and less.
 */
const SPINS = { least: 20_000, most: 1_000_000 };

/** Thrown at a member that waits for a team in which another has failed. */
export class BrokenBarrier extends Error {}

export class Barrier {
  private patience = SPINS.most;

  static allocate(): Int32Array {
    return new Int32Array(new SharedArrayBuffer(4 * WORDS));
  }

  /** `spins` is false when threads outnumber cores: the one we wait for may need this core. */
  constructor(
    private readonly words: Int32Array,
    private readonly size: number,
    private readonly spins: boolean,
  ) {}

  wait(): void {
    const { words } = this;
    const generation = Atomics.load(words, GENERATION);
    if (generation & BROKEN) throw new BrokenBarrier();
    if (Atomics.add(words, ARRIVED, 1) === this.size - 1) {
      Atomics.store(words, ARRIVED, 0);
      Atomics.add(words, GENERATION, 2);
      if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, GENERATION);
    } else {
      this.waitPast(generation);
    }
    if (Atomics.load(words, GENERATION) & BROKEN) throw new BrokenBarrier();
  }

  break(): void {
    Atomics.or(this.words, GENERATION, BROKEN);
    Atomics.notify(this.words, GENERATION);
  }

  /** Only while no member is running. */
  mend(): void {
    this.words.fill(0);
  }

  private waitPast(generation: number): void {
    const { words } = this;
    for (let left = this.spins ? this.patience : 0; left > 0; left--) {
      if (Atomics.load(words, GENERATION) === generation) continue;
      this.patience = Math.min(SPINS.most, this.patience + (this.patience >> 2));
      return;
    }
    this.patience = Math.max(SPINS.least, this.patience >> 1);
    Atomics.add(words, SLEEPERS, 1);
    while (Atomics.load(words, GENERATION) === generation) Atomics.wait(words, GENERATION, generation);
    Atomics.sub(words, SLEEPERS, 1);
  }
}
