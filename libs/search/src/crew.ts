/**
 * The leader runs the step loop, and calls the other workers in only for phases large enough to repay the
 * barriers. A phase is a function that every worker runs on its own vertices.
 */
import { leastOverTeam, sumOverTeam } from '@eic/parallel';
import { SET } from './bitmap.js';
import type { Routines } from './routines.js';
import { Step, Tally } from './step.js';
import { countSettledByDegree, nearestListed, sumDegreeBefore } from './surveys.js';

type Phase = (routines: Routines, step: Step, question: readonly number[]) => unknown;

const PHASES = {
  longEdges({ state, post, wakeDue, pushLongEdges, pullLongEdges }, step) {
    // The leader's agenda holds vertices of any owner, so it has woken them before calling the others.
    if (state.member.rank > 0) wakeDue(step.upper);
    post.open(step.upper, false);
    pushLongEdges(step, state.ownBlocks);
    post.deliverAll();
    if (step.pullFrom < step.lower) pullLongEdges(step);
  },
  shortEdges({ post, listOwnFrontier, pushShortEdges }, step) {
    post.open(step.upper, false);
    for (let round = 1; ; round++) {
      listOwnFrontier(step);
      if (pushShortEdges(step) === 0 || round >= step.fusedRounds) break;
      post.deliverOwn();
    }
    post.deliverAll();
  },
  settle({ state, settleReached }, step) {
    settleReached(step, state.reachedAsOwner);
  },
  nearestQueued({ state }, _step, [leastDegree]) {
    state.collect(state.marks.queued, SET, state.ownBlocks);
    return leastOverTeam(state.member, nearestListed(state, leastDegree));
  },
  justSettledByDegree({ state }) {
    return sumOverTeam(state.member, countSettledByDegree(state, [state.reachedAsOwner, state.reachedAlone]));
  },
  degreeSettledBefore({ state }, _step, question) {
    return sumOverTeam(state.member, sumDegreeBefore(state, question));
  },
} satisfies Record<string, Phase>;

export type PhaseName = keyof typeof PHASES;

const PHASE_NAMES = Object.keys(PHASES) as PhaseName[];
const DISMISSED = -1;
const SUMS = Object.keys(new Tally()) as (keyof Tally)[];
const STEP_NUMBERS = ['lower', 'upper', 'pullFrom', 'fusedRounds', 'aloneRounds'] as const;
const STEP_FLAGS = ['cut', 'eager', 'flush', 'earlyExit', 'parentSkip', 'layered'] as const;
const QUESTION_AT = 2 + STEP_NUMBERS.length + STEP_FLAGS.length;

/** The leader's side. */
export class Crew {
  /** No other worker's agenda holds a nearer distance. */
  earliest = Infinity;
  /** The ranks that have traversed an arc. */
  readonly busy = new Set<number>();
  private stepNumber = 0;

  constructor(private readonly routines: Routines) {}

  startStep(): void {
    this.stepNumber++;
  }

  run(name: PhaseName, step: Step, question: readonly number[] = []): unknown {
    const { state } = this.routines;
    const { member, tally } = state;
    member.gather([PHASE_NAMES.indexOf(name), this.stepNumber, ...encodeStep(step), ...question]);
    const answer = (PHASES[name] as Phase)(this.routines, step, question);
    this.earliest = Infinity;
    member.gather([]).forEach((report, rank) => {
      if (rank === 0) return;
      SUMS.forEach((sum, index) => (tally[sum] += report[index]));
      if (report[SUMS.indexOf('traversals')] > 0) this.busy.add(rank);
      state.nextHeld = Math.min(state.nextHeld, report[SUMS.length]);
      this.earliest = Math.min(this.earliest, report[SUMS.length + 1]);
    });
    return answer;
  }

  dismiss(): void {
    this.routines.state.member.gather([DISMISSED]);
  }
}

/** Every other worker's side: runs phases until dismissed, and reports what each one added. */
export function follow(routines: Routines): void {
  const { state } = routines;
  const { member } = state;
  for (let currentStep = 0, earliest = Infinity; ;) {
    const order = Array.from(member.gather([])[0].subarray(0, QUESTION_AT + 3));
    const [phase, stepNumber] = order;
    if (phase === DISMISSED) return;
    if (stepNumber !== currentStep) state.reachedAsOwner.size = 0;
    currentStep = stepNumber;
    const tally = (state.tally = new Tally());
    state.nextHeld = Infinity;
    (PHASES[PHASE_NAMES[phase]] as Phase)(routines, decodeStep(order.slice(2)), order.slice(QUESTION_AT));
    if (PHASE_NAMES[phase] === 'settle') earliest = state.agenda.earliest();
    member.gather([...SUMS.map((sum) => tally[sum]), state.nextHeld, earliest]);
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
