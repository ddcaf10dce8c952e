/** The parallel baselines by name, with their defaults. */
import { branching, lightestPositiveWeight, weightAtShare } from '@eic/graph';
import type { Counters, Goal, Network, Seeds } from '@eic/graph';
import { fusedDeltaStepping, phasedDeltaStepping } from './delta.js';
import type { Relaxer } from './relaxer.js';
import { bellmanFord, deltaStar, rhoNearest, stepByThreshold } from './thresholds.js';

export const STEPPING_ALGORITHMS = ['delta', 'delta-star', 'rho', 'bellman-ford'] as const;
export type SteppingAlgorithm = (typeof STEPPING_ALGORITHMS)[number];

export interface SteppingOptions {
  /** For `delta` and `delta-star`. */
  delta?: number;
  /** `delta` in light and heavy phases, instead of with bucket fusion. */
  lightHeavy?: boolean;
  rho?: number;
  /** The largest bucket that a worker of `delta` keeps to itself. */
  loneFrontier?: number;
}

/** A bucket with fewer arcs than this is emptied sooner than shared. */
const LONE_ARCS = 1024;

/** The weight below which a vertex has about one arc: between an average vertex and the end of an average arc. */
export function defaultDelta(network: Network): number {
  const { quantiles } = network;
  const degree = Math.sqrt(branching(network) * (network.arcCount / network.linkedCount));
  const share = Math.min(0.75, 1 / (degree || 1));
  return weightAtShare(quantiles, share) || lightestPositiveWeight(network);
}

export function defaultRho({ linkedCount }: Network): number {
  return Math.max(256, linkedCount >>> 6);
}

function defaultLoneFrontier(network: Network): number {
  return LONE_ARCS / (branching(network) + 1);
}

/** Every member of the team runs it at once. */
export function searchByStepping(
  { relaxer, network, seeds, goal }: { relaxer: Relaxer; network: Network; seeds: Seeds; goal: Goal },
  algorithm: SteppingAlgorithm,
  {
    delta = defaultDelta(network),
    lightHeavy,
    rho = defaultRho(network),
    loneFrontier = defaultLoneFrontier(network),
  }: SteppingOptions,
): Counters {
  relaxer.start(seeds);
  const searches = {
    delta: () =>
      lightHeavy
        ? phasedDeltaStepping(relaxer, delta, goal)
        : fusedDeltaStepping(relaxer, delta, goal, loneFrontier),
    'delta-star': () => stepByThreshold(relaxer, deltaStar(delta), goal),
    rho: () => stepByThreshold(relaxer, rhoNearest(rho, relaxer), goal),
    'bellman-ford': () => stepByThreshold(relaxer, bellmanFord, goal),
  };
  const synchronizations = searches[algorithm]();
  const all = relaxer.member.gather([relaxer.counts.extensions, relaxer.counts.traversals]);
  const total = (index: number): number => all.reduce((sum, counts) => sum + counts[index], 0);
  const workers = Math.max(1, all.filter(([, traversals]) => traversals > 0).length);
  return { extensions: total(0), traversals: total(1), synchronizations, pulls: 0, workers };
}
