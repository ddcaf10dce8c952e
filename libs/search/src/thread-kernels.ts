/** The kernels over shared memory: for each piece of a step, the leader works alone or calls the crew. */
import { SET } from './bitmap.js';
import type { Crew, PhaseName } from './crew.js';
import type { Routines } from './routines.js';
import type { SearchState } from './state.js';
import { nextLower } from './step.js';
import type { Kernels, Step, Survey, Tally } from './step.js';
import { countSettledByDegree, nearestListed } from './surveys.js';

/** Held arcs, for each vertex of the widest lone frontier, that the leader still pushes by itself. */
const LONE_HELD_ARCS = 32;

export class ThreadKernels implements Kernels, Survey {
  readonly tally: Tally;
  private readonly state: SearchState;
  private step!: Step;
  private crewInStep = false;
  /** The leader's work list is the whole frontier. */
  private frontierListed = false;

  /** A frontier of up to `widest` vertices is extended by the leader alone. */
  constructor(
    private readonly routines: Routines,
    private readonly crew: Crew,
    private readonly widest: number,
  ) {
    this.state = routines.state;
    this.tally = routines.state.tally;
  }

  relaxLongEdges(step: Step): void {
    const { state, tally } = this;
    this.step = step;
    this.crew.startStep();
    this.crewInStep = false;
    state.reachedAlone.size = state.reachedAsOwner.size = 0;
    state.nextHeld = Infinity;
    this.routines.wakeDue(step.upper);
    this.frontierListed = true;

    const pulls = step.pullFrom < step.lower;
    if (pulls || this.crew.earliest < step.upper || tally.heldDegree > LONE_HELD_ARCS * this.widest) {
      this.together('longEdges');
    } else if (tally.held > 0) {
      this.routines.post.open(step.upper, true);
      this.routines.pushLongEdges(step, state.allBlocks);
      this.frontierListed = false;
    }
  }

  relaxShortEdges(step: Step): void {
    if (this.tally.queued > this.widest) {
      this.together('shortEdges');
    } else {
      this.listFrontier();
      this.routines.extendAlone(step, this.widest);
    }
  }

  settle(step: Step): number {
    const { state } = this;
    this.routines.settleReached(step, state.reachedAlone);
    if (this.crewInStep) this.together('settle');
    return nextLower(step, state.nextHeld, Math.min(state.agenda.earliest(), this.crew.earliest));
  }

  nearestQueued(leastDegree: number): number {
    this.listFrontier();
    return nearestListed(this.state, leastDegree);
  }

  justSettledByDegree(): Float64Array {
    if (!this.crewInStep) return countSettledByDegree(this.state, [this.state.reachedAlone]);
    return this.together('justSettledByDegree') as Float64Array;
  }

  degreeSettledBefore(first: number, last: number, count: number): Float64Array {
    return this.together('degreeSettledBefore', [first, last, count]) as Float64Array;
  }

  private together(phase: PhaseName, question?: readonly number[]): unknown {
    this.crewInStep = true;
    this.frontierListed = false;
    return this.crew.run(phase, this.step, question);
  }

  private listFrontier(): void {
    const { marks, collect, allBlocks } = this.state;
    if (!this.frontierListed) collect(marks.queued, SET, allBlocks);
    this.frontierListed = true;
  }
}
