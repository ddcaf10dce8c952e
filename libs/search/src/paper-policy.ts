/** `eic-paper`: the paper's dynamic stepping and traversal optimization, as its own program runs them. */
import { advance, heaviestWeight } from '@eic/graph';
import type { Network } from '@eic/graph';
import { highDegree, pullProfit, stepGap } from './heuristics.js';
import type { Parameters, Remainder } from './heuristics.js';
import { Step } from './step.js';
import type { Policy, Survey } from './step.js';

/** ST_NUM and FUSED. */
const PULL_CANDIDATES = 1 << 10;
const FUSED_ROUNDS = 1 << 8;

interface Candidates {
  first: number;
  spacing: number;
  degreeBefore: Float64Array;
}

export class PaperPolicy implements Policy {
  /** The paper never flushes, so this is only a net under weights that it did not foresee. */
  readonly revisitsPerArc = 16;
  private readonly unsettled: Float64Array;
  private readonly heaviest: number;
  private readonly hubDegree: number;
  private firstStep?: Step;
  private previousGap = 0;
  private candidates?: Candidates;

  constructor(
    private readonly network: Network,
    private readonly survey: Survey,
    private readonly parameters: Parameters,
  ) {
    this.unsettled = Float64Array.from(network.degreeHistogram);
    this.heaviest = heaviestWeight(network);
    this.hubDegree = highDegree(this.unsettled);
  }

  plan(lower: number, previous?: Step): Step {
    if (previous)
      this.survey.justSettledByDegree().forEach((count, entry) => (this.unsettled[2 * entry + 1] -= count));
    const { arcCount, quantiles } = this.network;
    const unsettledDegree = arcCount - this.survey.tally.settledDegree;
    const remainder = { unsettledDegree, highDegree: highDegree(this.unsettled), arcCount };
    const gap = stepGap(remainder, quantiles, this.parameters);
    const upper = previous ? advance(lower, gap) : Infinity;
    const rounds = previous && gap === this.heaviest ? FUSED_ROUNDS : 1;
    const step = new Step({
      lower,
      upper,
      pullFrom: previous ? this.choosePullFrom(lower, upper, gap, remainder) : lower,
      parentSkip: true,
      fusedRounds: rounds,
      aloneRounds: rounds,
    });
    this.firstStep ??= step;
    this.previousGap = gap;
    return step;
  }

  /** The first step ends at the nearest vertex of high degree. */
  review(step: Step): void {
    if (step === this.firstStep) step.upper = Math.min(step.upper, this.survey.nearestQueued(this.hubDegree));
  }

  /** computeST. */
  private choosePullFrom(lower: number, upper: number, gap: number, remainder: Remainder): number {
    const { heaviest } = this;
    if (2 * remainder.unsettledDegree >= remainder.arcCount || this.previousGap === heaviest) return lower;
    if (gap === heaviest) return Math.max(0, lower - heaviest);

    const { first, spacing, degreeBefore } = (this.candidates ??= this.surveyCandidates(lower));
    let best = { pullFrom: lower, profit: 0 };
    for (let index = 0; index < degreeBefore.length; index++) {
      const pullFrom = first + index * spacing;
      const pulledDegree = this.survey.tally.settledDegree - degreeBefore[index];
      const profit = pullProfit({ lower, upper, pullFrom, pulledDegree }, remainder, heaviest);
      if (profit > best.profit && pullFrom < lower) best = { pullFrom, profit };
    }
    return best.pullFrom;
  }

  /** Candidates lie evenly between the end of the first step and where half of all arcs were settled. */
  private surveyCandidates(last: number): Candidates {
    const first = this.firstStep?.upper ?? 0;
    const degreeBefore = this.survey.degreeSettledBefore(first, last, PULL_CANDIDATES + 1);
    return { first, spacing: (last - first) / PULL_CANDIDATES, degreeBefore };
  }
}
