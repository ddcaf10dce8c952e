/**
 * `eic`: a step is as wide as it can be while a vertex in it reaches about one more through short edges.
 * That model assumes random connections, so its width is stretched or shrunk by how the last steps went.
 */
import { advance, lightestPositiveWeight, squaredDegreeSum, weightAtShare } from '@eic/core';
import type { CsrGraph } from '@eic/core';
import { cheapestPullFrom } from './pull-cost.js';
import type { Cohort, Unsettled } from './pull-cost.js';
import { SearchCounters, Step } from './step.js';
import type { FrontierStats, Policy } from './step.js';

/** Short edges to unsettled vertices that a vertex should have, on average. */
const SHORT_EDGES = 1.25;
/** The heaviest edges may be outliers, and never set a width. */
const MAX_LIGHT_SHARE = 0.9;
/** A step that settles this share of the remaining arcs shows that the graph has no long distances left. */
const SPREADING_SHARE = 0.05;

/** Repeated extensions, as a share of first ones: room to widen, time to narrow, time to cut the step short. */
const WASTE = { low: 0.06, high: 0.2, runaway: 0.5 };
const RUNAWAY_FLOOR = 1024;
/** Steps that settle fewer arcs are mostly overhead. A run of them is a chain; a few are just a search's start. */
const SMALL_STEP_DEGREE = 4096;
const SMALL_STEPS_AT_START = 24;
const SUDDEN_FRONTIER = 256;
const MAX_COHORTS = 64;

export class AdaptivePolicy implements Policy {
  readonly revisitsPerArc = 0.5;
  private readonly squaredDegree: number;
  private readonly lightestPositive: number;
  private readonly atStart = new SearchCounters();
  private repeatsAtCut = 0;
  private modelWidth = 0;
  private stretch = 1;
  private smallSteps = 0;
  private cohorts: Cohort[] = [];

  constructor(
    private readonly csr: CsrGraph,
    private readonly stats: FrontierStats,
    private readonly eager: boolean,
  ) {
    this.squaredDegree = squaredDegreeSum(csr);
    this.lightestPositive = lightestPositiveWeight(csr);
  }

  plan(lower: number, previous?: Step): Step {
    const { counters } = this.stats;
    const { nonIsolatedCount, arcCount, quantiles } = this.csr;
    // In a directed graph, vertices can remain that no arc leaves.
    const degree = Math.max(1, arcCount - counters.settledDegree);
    const unsettled = {
      count: nonIsolatedCount - counters.settled,
      degree,
      share: degree / Math.max(1, arcCount),
    };
    if (previous) this.learnFrom(previous);
    const upper = advance(lower, this.chooseWidth(unsettled));
    Object.assign(this.atStart, counters);
    this.repeatsAtCut = counters.repeats;
    return new Step({
      lower,
      upper,
      pullFrom:
        counters.held > 0 ? cheapestPullFrom(this.cohorts, unsettled, { lower, upper }, quantiles) : lower,
      eager: this.eager,
      earlyExit: true,
      layered: true,
      fusedRounds: 1,
      serialRounds: Infinity,
    });
  }

  /** Cuts a step short that has turned into Bellman-Ford, or that a chain has led into a dense part. */
  review(step: Step): void {
    const { counters } = this.stats;
    const reached = counters.reached - this.atStart.reached;
    const runaway = counters.repeats - this.repeatsAtCut > RUNAWAY_FLOOR + WASTE.runaway * reached;
    const sudden = !this.eager && this.stretch > 1 && counters.queued > SUDDEN_FRONTIER;
    if (!runaway && !sudden) return;
    const nearest = this.stats.nearestQueued(0);
    if (nearest >= step.upper) return;
    const width = Math.min(this.modelWidth, (step.upper - nearest) / 4);
    step.upper = advance(nearest, width);
    this.stretch = Math.max(Number.MIN_VALUE, Math.min(this.stretch, width / this.modelWidth));
    this.repeatsAtCut = counters.repeats;
    this.smallSteps = 0;
  }

  private chooseWidth(unsettled: Unsettled): number {
    const { counters } = this.stats;
    const justSettled = counters.settledDegree - this.atStart.settledDegree;
    const spreading = !this.eager && justSettled >= SPREADING_SHARE * unsettled.degree;
    const onward = (this.squaredDegree - counters.settledSquaredDegree) / unsettled.degree - 1;
    const share = SHORT_EDGES / Math.max(0, spreading ? onward * unsettled.share : onward);
    const width = weightAtShare(this.csr.quantiles, Math.min(share, MAX_LIGHT_SHARE));
    this.modelWidth = Math.max(width, this.lightestPositive);
    // What remains hangs off the settled part in small pieces: one last step takes them all.
    return spreading && share >= 1 && this.stretch >= 1 ? Infinity : this.modelWidth * this.stretch;
  }

  private learnFrom(step: Step): void {
    const { counters } = this.stats;
    const { atStart } = this;
    const degree = counters.settledDegree - atStart.settledDegree;
    const waste = (counters.repeats - atStart.repeats) / Math.max(1, counters.reached - atStart.reached);
    this.smallSteps = degree < SMALL_STEP_DEGREE ? this.smallSteps + 1 : 0;
    const mayWiden = this.eager || this.stretch < 1 || this.smallSteps > SMALL_STEPS_AT_START;
    if (waste > WASTE.high) this.stretch *= 0.7;
    else if (waste < WASTE.low && mayWiden) this.stretch *= 1.4;
    else if (!mayWiden) this.stretch = 1;

    if (step.flush) this.cohorts = [];
    if (step.eager) return;
    this.cohorts.push({
      lower: step.lower,
      upper: step.upper,
      count: counters.settled - atStart.settled,
      degree,
    });
    if (this.cohorts.length > MAX_COHORTS) this.cohorts.shift();
  }
}
