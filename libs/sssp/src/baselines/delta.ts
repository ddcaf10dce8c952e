/**
 * Δ-stepping (Meyer and Sanders). Vertices wait in buckets of width Δ, and the team empties the first bucket
 * in rounds. Both functions return the number of rounds.
 */
import { Bucket, EVERY_VERTEX } from '@eic/core';
import type { Goal } from '@eic/core';
import { agreeOnStop } from './agree.js';
import { BucketQueue } from './bucket-queue.js';
import type { Relaxer } from './relaxer.js';

/** GAPBS's limit on a bucket that a worker empties again without waiting for the others. */
const FUSED_BUCKET = 1000;

function bucketsOf({ comm }: Relaxer, delta: number): BucketQueue {
  return new BucketQueue(
    delta,
    comm.keep<Bucket[]>('spare buckets', () => []),
  );
}

/** What has been taken from the current bucket. */
function emptiedBucket({ comm }: Relaxer): Bucket {
  return Object.assign(
    comm.keep('emptied bucket', () => new Bucket()),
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

function agreeOnBucket({ comm, improved }: Relaxer, buckets: BucketQueue, delta: number, goal: Goal): Turn {
  buckets.file(improved);
  const turn = { number: Infinity, holders: 0 };
  for (const theirs of comm.allGather([buckets.first])) {
    if (theirs[0] < turn.number) turn.holders = 0;
    turn.number = Math.min(turn.number, theirs[0]);
    if (theirs[0] === turn.number) turn.holders++;
  }
  // One bucket less leaves room for the rounding of the division.
  if (agreeOnStop(comm, goal, (turn.number - 1) * delta * (1 - Number.EPSILON))) turn.number = Infinity;
  return turn;
}

/**
 * As GAPBS runs it: every arc at once, with bucket fusion. Here fusion stops at another owner's vertices, so a
 * bucket of at most `serialFrontier` entries, all with one worker, is left to that worker alone.
 */
export function fusedDeltaStepping(
  relaxer: Relaxer,
  delta: number,
  goal: Goal,
  serialFrontier: number,
): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedBucket(relaxer);

  function emptySerially(current: number): void {
    while (buckets.first === current && buckets.firstSize() <= serialFrontier) {
      buckets.takeFirst((bucket) => relaxer.extendSerially(bucket, (current + 1) * delta, serialFrontier));
      buckets.file(relaxer.improved);
    }
  }

  function emptyOwnShare(current: number): void {
    for (
      let again = false;
      buckets.first === current && (!again || buckets.firstSize() < FUSED_BUCKET);
      again = true
    ) {
      buckets.takeFirst((bucket) => {
        relaxer.extend(bucket, 0, Infinity);
        emptied.append(bucket);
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
    if (holders === 1 && buckets.firstSize() <= serialFrontier) emptySerially(current);
    else emptyOwnShare(current);
    relaxer.deliverAll();
  }
}

/** As the Graph500 reference runs it: arcs lighter than Δ until the bucket stays empty, then the heavy ones once. */
export function phasedDeltaStepping(relaxer: Relaxer, delta: number, goal: Goal): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedBucket(relaxer);
  let rounds = 0;
  for (let current; (current = agreeOnBucket(relaxer, buckets, delta, goal).number) < Infinity; rounds++) {
    do {
      if (buckets.first === current) {
        buckets.takeFirst((bucket) => {
          relaxer.extend(bucket, 0, delta);
          emptied.append(bucket);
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
