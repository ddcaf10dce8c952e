/** The kernels across ranks. No rank can work on another's vertices, so the crew runs every piece of a step. */
import type { Crew } from '../crew.js';
import type { Routines } from '../routines.js';
import { nextLower } from '../step.js';
import type { Kernels, Step, Survey, Tally } from '../step.js';

/** Bucket fusion on roads: rounds that a rank runs on its own vertices between two exchanges. */
const FUSED_ROUNDS = 32;

export class RankKernels implements Kernels, Survey {
  readonly tally: Tally;
  private step!: Step;

  constructor(
    private readonly routines: Routines,
    private readonly crew: Crew,
  ) {
    this.tally = routines.state.tally;
  }

  relaxLongEdges(step: Step): void {
    const { state, wakeDue } = this.routines;
    this.step = step;
    if (step.eager) step.fusedRounds = Math.max(step.fusedRounds, FUSED_ROUNDS);
    this.crew.startStep();
    state.reachedAsOwner.size = 0;
    state.nextHeld = Infinity;
    wakeDue(step.upper);
    this.crew.run('longEdges', step);
  }

  relaxShortEdges(step: Step): void {
    this.crew.run('shortEdges', step);
  }

  settle(step: Step): number {
    const { state } = this.routines;
    this.crew.run('settle', step);
    return nextLower(step, state.nextHeld, Math.min(state.agenda.earliest(), this.crew.earliest));
  }

  nearestQueued(leastDegree: number): number {
    return this.crew.run('nearestQueued', this.step, [leastDegree]) as number;
  }

  justSettledByDegree(): Float64Array {
    return this.crew.run('justSettledByDegree', this.step) as Float64Array;
  }

  degreeSettledBefore(first: number, last: number, count: number): Float64Array {
    return this.crew.run('degreeSettledBefore', this.step, [first, last, count]) as Float64Array;
  }
}
