/**
 * EIC's step loop. Each step settles one band of distances. Adjacency is sorted by weight, so a vertex can
 * relax just the arcs that end in the band, and hold the rest: most are never needed.
 */
import { damaged } from '@eic/graph';
import type { Schedule } from './schedule.js';
import type { Kernels } from './step.js';

export interface LoopCounts {
  synchronizations: number;
  pulls: number;
}

export function runSteps(kernels: Kernels, schedule: Schedule, start: number): LoopCounts {
  const { tally } = kernels;
  const counts = { synchronizations: 0, pulls: 0 };
  for (let step = schedule.next(start); step; step = schedule.next(kernels.settle(step))) {
    kernels.relaxLongEdges(step);
    counts.synchronizations++;
    if (step.pullFrom < step.lower) counts.pulls++;
    while (tally.queued > 0) {
      schedule.review(step);
      const taken = tally.reached + tally.repeats;
      kernels.relaxShortEdges(step);
      if (tally.reached + tally.repeats === taken) throw damaged('an arc has a target out of range');
      counts.synchronizations++;
    }
    if (step.upper === Infinity) break;
  }
  return counts;
}
