/** The leader's side of a search, on threads and on ranks alike. */
import { branchesLittle } from '@eic/graph';
import type { Counters } from '@eic/graph';
import { AdaptivePolicy } from './adaptive-policy.js';
import { Crew } from './crew.js';
import type { Parameters } from './heuristics.js';
import { runSteps } from './loop.js';
import { PaperPolicy } from './paper-policy.js';
import type { Routines } from './routines.js';
import { Schedule } from './schedule.js';
import type { Rules } from './schedule.js';
import type { Kernels, Survey } from './step.js';
import { traced } from './trace.js';

export interface EngineOptions extends Rules {
  /** Record every step. */
  trace?: boolean;
  /** Follow the paper's policy, with these parameters, instead of ours. */
  paper?: Parameters;
  /** The widest frontier that one worker keeps to itself. Tests lower it, to bring the team in on small graphs. */
  loneFrontier?: number;
  /** The network has long paths, whatever its degrees say. */
  roadLike?: boolean;
}

/** `start` is the nearest seed's distance. Returns the team's counters. */
export function lead(
  routines: Routines,
  start: number,
  options: EngineOptions,
  kernelsOf: (crew: Crew, eager: boolean) => Kernels & Survey,
): Counters {
  const { network, tally } = routines.state;
  // With few arcs onward from a vertex, coming back to it costs more than relaxing them all at once.
  const eager = options.roadLike ?? branchesLittle(network);
  const crew = new Crew(routines);
  const kernels = kernelsOf(crew, eager);
  const policy = options.paper
    ? new PaperPolicy(network, kernels, options.paper)
    : new AdaptivePolicy(network, kernels, eager);
  const steps = options.trace ? [] : undefined;
  const counts = runSteps(
    steps ? traced(kernels, steps) : kernels,
    new Schedule(network, policy, tally, options),
    start,
  );
  crew.dismiss();
  return {
    ...counts,
    extensions: tally.extensions,
    traversals: tally.traversals,
    answers: tally.answers,
    workers: 1 + crew.busy.size,
    steps,
  };
}
