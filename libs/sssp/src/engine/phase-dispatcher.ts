/**
 * The leader runs the step loop, and calls the other workers in only for phases large enough to repay the
 * barriers. A phase is a function that every worker runs on its own vertices.
 */
import { allReduceMin, allReduceSum } from '@eic/parallel';
import { SET } from './bitmap.js';
import { countSettledByDegree, nearestListed, sumDegreeBefore } from './frontier-stats.js';
import { SearchCounters, Step } from './step.js';
import type { WorkerKernels } from './worker-kernels.js';

type Phase = (kernels: WorkerKernels, step: Step, question: readonly number[]) => unknown;

const PHASES = {
  longEdges({ state, channel, wakeDue, pushLongEdges, pullLongEdges }, step) {
    // The leader's agenda holds vertices of any owner, so it has woken them before calling the others.
    if (state.comm.rank > 0) wakeDue(step.upper);
    channel.open(step.upper, false);
    pushLongEdges(step, state.ownBlocks);
    channel.deliverAll();
    if (step.pullFrom < step.lower) pullLongEdges(step);
  },
  shortEdges({ channel, listOwnFrontier, pushShortEdges }, step) {
    channel.open(step.upper, false);
    for (let round = 1; ; round++) {
      listOwnFrontier(step);
      if (pushShortEdges(step) === 0 || round >= step.fusedRounds) break;
      channel.deliverOwn();
    }
    channel.deliverAll();
  },
  settle({ state, settleReached }, step) {
    settleReached(step, state.reachedAsOwner);
  },
  nearestQueued({ state }, _step, [minDegree]) {
    state.collect(state.bitmaps.queued, SET, state.ownBlocks);
    return allReduceMin(state.comm, nearestListed(state, minDegree));
  },
  justSettledByDegree({ state }) {
    return allReduceSum(
      state.comm,
      countSettledByDegree(state, [state.reachedAsOwner, state.reachedSerially]),
    );
  },
  degreeSettledBefore({ state }, _step, question) {
    return allReduceSum(state.comm, sumDegreeBefore(state, question));
  },
} satisfies Record<string, Phase>;

export type PhaseName = keyof typeof PHASES;

const PHASE_NAMES = Object.keys(PHASES) as PhaseName[];
const DISMISSED = -1;
const SUMS = Object.keys(new SearchCounters()) as (keyof SearchCounters)[];
const STEP_NUMBERS = ['lower', 'upper', 'pullFrom', 'fusedRounds', 'serialRounds'] as const;
const STEP_FLAGS = ['cut', 'eager', 'flush', 'earlyExit', 'parentSkip', 'layered'] as const;
const QUESTION_AT = 2 + STEP_NUMBERS.length + STEP_FLAGS.length;

/** The leader's side. */
export class PhaseDispatcher {
  /** No other worker's agenda holds a nearer distance. */
  earliest = Infinity;
  /** The ranks that have traversed an arc. */
  readonly busy = new Set<number>();
  private stepNumber = 0;

  constructor(private readonly kernels: WorkerKernels) {}

  startStep(): void {
    this.stepNumber++;
  }

  run(name: PhaseName, step: Step, question: readonly number[] = []): unknown {
    const { state } = this.kernels;
    const { comm, counters } = state;
    comm.allGather([PHASE_NAMES.indexOf(name), this.stepNumber, ...encodeStep(step), ...question]);
    const answer = (PHASES[name] as Phase)(this.kernels, step, question);
    this.earliest = Infinity;
    comm.allGather([]).forEach((report, rank) => {
      if (rank === 0) return;
      SUMS.forEach((sum, index) => (counters[sum] += report[index]));
      if (report[SUMS.indexOf('traversals')] > 0) this.busy.add(rank);
      state.nextHeld = Math.min(state.nextHeld, report[SUMS.length]);
      this.earliest = Math.min(this.earliest, report[SUMS.length + 1]);
    });
    return answer;
  }

  dismiss(): void {
    this.kernels.state.comm.allGather([DISMISSED]);
  }
}

/** Every other worker's side: runs phases until dismissed, and reports what each one added. */
export function runWorker(kernels: WorkerKernels): void {
  const { state } = kernels;
  const { comm } = state;
  for (let currentStep = 0, earliest = Infinity; ;) {
    const order = Array.from(comm.allGather([])[0].subarray(0, QUESTION_AT + 3));
    const [phase, stepNumber] = order;
    if (phase === DISMISSED) return;
    if (stepNumber !== currentStep) state.reachedAsOwner.size = 0;
    currentStep = stepNumber;
    const counters = (state.counters = new SearchCounters());
    state.nextHeld = Infinity;
    (PHASES[PHASE_NAMES[phase]] as Phase)(kernels, decodeStep(order.slice(2)), order.slice(QUESTION_AT));
    if (PHASE_NAMES[phase] === 'settle') earliest = state.nearFar.earliest();
    comm.allGather([...SUMS.map((sum) => counters[sum]), state.nextHeld, earliest]);
  }
}

function encodeStep(step: Step): number[] {
  return [...STEP_NUMBERS, ...STEP_FLAGS].map((field) => Number(step[field]));
}

function decodeStep(values: readonly number[]): Step {
  const step = new Step({});
  STEP_NUMBERS.forEach((field, index) => (step[field] = values[index]));
  STEP_FLAGS.forEach((field, index) => (step[field] = values[STEP_NUMBERS.length + index] === 1));
  return step;
}
