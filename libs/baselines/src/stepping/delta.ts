/**
 * Δ-stepping (Meyer and Sanders). Vertices wait in buckets of width Δ, and the team empties the first bucket
 * in rounds. Both functions return the number of rounds.
 */
import { EVERY_VERTEX, Pile } from '@eic/graph';
import type { Goal } from '@eic/graph';
import { leastOverTeam } from '@eic/parallel';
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

/** The team's first bucket, or Infinity when the goal is met. */
function agreeOnBucket({ member, improved }: Relaxer, buckets: Buckets, delta: number, goal: Goal): number {
  buckets.file(improved);
  const first = leastOverTeam(member, buckets.first);
  // One bucket less leaves room for the rounding of the division.
  return agreeOnStop(member, goal, (first - 1) * delta * (1 - Number.EPSILON)) ? Infinity : first;
}

/** As GAPBS runs it: every arc at once, with bucket fusion. */
export function fusedDeltaStepping(relaxer: Relaxer, delta: number, goal: Goal): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedPile(relaxer);
  let rounds = 0;
  for (
    let current, previous = 0;
    (current = agreeOnBucket(relaxer, buckets, delta, goal)) < Infinity;
    rounds++
  ) {
    if (current > previous) relaxer.settle(emptied);
    previous = current;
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
    relaxer.deliverAll();
  }
  return rounds;
}

/** As the Graph500 reference runs it: arcs lighter than Δ until the bucket stays empty, then the heavy ones once. */
export function phasedDeltaStepping(relaxer: Relaxer, delta: number, goal: Goal): number {
  const buckets = bucketsOf(relaxer, delta);
  const emptied = emptiedPile(relaxer);
  let rounds = 0;
  for (let current; (current = agreeOnBucket(relaxer, buckets, delta, goal)) < Infinity; rounds++) {
    do {
      if (buckets.first === current) {
        buckets.takeFirst((pile) => {
          relaxer.extend(pile, 0, delta);
          emptied.append(pile);
        });
      }
      relaxer.deliverAll();
      rounds++;
    } while (agreeOnBucket(relaxer, buckets, delta, EVERY_VERTEX) === current);
    relaxer.extend(emptied, delta, Infinity);
    relaxer.deliverAll();
    // Rounding can put the end of a heavy arc into the same bucket.
    if (agreeOnBucket(relaxer, buckets, delta, EVERY_VERTEX) > current) relaxer.settle(emptied);
  }
  return rounds;
}
