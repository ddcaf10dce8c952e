/**
 * Δ-stepping (Meyer and Sanders). Vertices wait in buckets of width Δ, and the team empties the first bucket
 * in rounds. Both functions return the number of rounds.
 */
import { EVERY_VERTEX, Pile } from '@eic/graph';
import type { Goal } from '@eic/graph';
import { agreeOnStop } from './agree.js';
import { Buckets } from './buckets.js';
import type { Relaxer } from './relaxer.js';

/** GAPBS's limit on a bucket that a worker empties again without waiting for the others. */
const FUSED_BUCKET = 1000;

function bucketsOf({ member }: Relaxer, delta: number): Buckets {
  return new Buckets(
    delta,
    member.keep<Pile[]>('spare buckets', () => []),
  );
}

/** What has been taken from the current bucket. */
function emptiedPile({ member }: Relaxer): Pile {
  return Object.assign(
    member.keep('emptied bucket', () => new Pile()),
    { size: 0 },
  );
}

/** The team's first bucket. */
interface Turn {
  /** Infinity when the goal is met. */
  number: number;
  /** How many workers have entries in it. */
  holders: number;
}

function agreeOnBucket({ member, improved }: Relaxer, buckets: Buckets, delta: number, goal: Goal): Turn {
  buckets.file(improved);
  const turn = { number: Infinity, holders: 0 };
  for (const theirs of member.gather([buckets.first])) {
    if (theirs[0] < turn.number) turn.holders = 0;
    turn.number = Math.min(turn.number, theirs[0]);
    if (theirs[0] === turn.number) turn.holders++;
  }
  // One bucket less leaves room for the rounding of the division.
  if (agreeOnStop(member, goal, (turn.number - 1) * delta * (1 - Number.EPSILON))) turn.number = Infinity;
  return turn;
}

/**
 * As GAPBS runs it: every arc at once, with bucket fusion. Here fusion stops at another owner's vertices, so a
 * bucket of at most `loneFrontier` entries, all with one worker, is left to that worker alone.
 */
export function fusedDeltaStepping(
  relaxer: Relaxer,
  delta: number,
  goal: Goal,
  loneFrontier: number,
): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedPile(relaxer);

  function emptyAlone(current: number): void {
    while (buckets.first === current && buckets.firstSize() <= loneFrontier) {
      buckets.takeFirst((pile) => relaxer.extendAlone(pile, (current + 1) * delta, loneFrontier));
      buckets.file(relaxer.improved);
    }
  }

  function emptyOwnShare(current: number): void {
    for (
      let again = false;
      buckets.first === current && (!again || buckets.firstSize() < FUSED_BUCKET);
      again = true
    ) {
      buckets.takeFirst((pile) => {
        relaxer.extend(pile, 0, Infinity);
        emptied.append(pile);
      });
      relaxer.deliverOwn();
      buckets.file(relaxer.improved);
    }
  }

  for (let rounds = 0, previous = 0; ; rounds++) {
    const { number: current, holders } = agreeOnBucket(relaxer, buckets, delta, goal);
    if (current === Infinity) return rounds;
    if (current > previous) relaxer.settle(emptied);
    previous = current;
    if (holders === 1 && buckets.firstSize() <= loneFrontier) emptyAlone(current);
    else emptyOwnShare(current);
    relaxer.deliverAll();
  }
}

/** As the Graph500 reference runs it: arcs lighter than Δ until the bucket stays empty, then the heavy ones once. */
export function phasedDeltaStepping(relaxer: Relaxer, delta: number, goal: Goal): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedPile(relaxer);
  let rounds = 0;
  for (let current; (current = agreeOnBucket(relaxer, buckets, delta, goal).number) < Infinity; rounds++) {
    do {
      if (buckets.first === current) {
        buckets.takeFirst((pile) => {
          relaxer.extend(pile, 0, delta);
          emptied.append(pile);
        });
      }
      relaxer.deliverAll();
      rounds++;
    } while (agreeOnBucket(relaxer, buckets, delta, EVERY_VERTEX).number === current);
    relaxer.extend(emptied, delta, Infinity);
    relaxer.deliverAll();
    // Rounding can put the end of a heavy arc into the same bucket.
    if (agreeOnBucket(relaxer, buckets, delta, EVERY_VERTEX).number > current) relaxer.settle(emptied);
  }
  return rounds;
}
