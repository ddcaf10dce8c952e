/** Δ-stepping's buckets. Only those in use exist, so no spread of weights can make too many. */
import { Heap, Pile } from '@eic/graph';

/** Nearly all entries go to a few buckets, and find them here without a lookup. */
const RECENT = 64;

export class Buckets {
  private readonly piles = new Map<number, Pile>();
  private readonly numbers = new Heap();
  private readonly recentNumbers = new Float64Array(RECENT).fill(NaN);
  private readonly recentPiles = new Array<Pile>(RECENT).fill(new Pile());

  /** `spare` holds empty piles, and outlives a search. */
  constructor(
    private readonly delta: number,
    private readonly spare: Pile[],
  ) {}

  /** The number of the first bucket that holds anything. */
  get first(): number {
    return this.numbers.size > 0 ? this.numbers.nearestDistance : Infinity;
  }

  /** Moves the entries into their buckets. */
  file(entries: Pile): void {
    const { recentNumbers, recentPiles, delta } = this;
    const { vertices, distances, size } = entries;
    for (let index = 0; index < size; index++) {
      const number = Math.min(Number.MAX_VALUE, Math.floor(distances[index] / delta));
      const slot = number & (RECENT - 1);
      if (recentNumbers[slot] !== number) {
        recentNumbers[slot] = number;
        recentPiles[slot] = this.pileFor(number);
      }
      recentPiles[slot].add(vertices[index], distances[index]);
    }
    entries.size = 0;
  }

  firstSize(): number {
    return this.piles.get(this.first)?.size ?? 0;
  }

  /** Lends the first bucket, and forgets it. */
  takeFirst(use: (pile: Pile) => void): void {
    const number = this.first;
    const pile = this.piles.get(number) as Pile;
    this.numbers.pop();
    this.piles.delete(number);
    this.recentNumbers[number & (RECENT - 1)] = NaN;
    use(pile);
    pile.size = 0;
    this.spare.push(pile);
  }

  private pileFor(number: number): Pile {
    let pile = this.piles.get(number);
    if (!pile) {
      this.piles.set(number, (pile = this.spare.pop() ?? new Pile()));
      this.numbers.push(0, number);
    }
    return pile;
  }
}
