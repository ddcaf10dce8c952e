/**
 * EIC's step loop. Each step settles one band of distances. Adjacency is sorted by weight, so a vertex can
 * relax just the arcs that end in the band, and hold the rest: most are never needed.
 */
import { damaged } from '@eic/core';
import type { Schedule } from './schedule.js';
import type { StepExecutor } from './step.js';

export interface LoopCounts {
  synchronizations: number;
  pulls: number;
}

export function runSteps(executor: StepExecutor, schedule: Schedule, start: number): LoopCounts {
  const { counters } = executor;
  const counts = { synchronizations: 0, pulls: 0 };
  for (let step = schedule.next(start); step; step = schedule.next(executor.settle(step))) {
    executor.relaxLongEdges(step);
    counts.synchronizations++;
    if (step.pullFrom < step.lower) counts.pulls++;
    while (counters.queued > 0) {
      schedule.review(step);
      const taken = counters.reached + counters.repeats;
      executor.relaxShortEdges(step);
      if (counters.reached + counters.repeats === taken) throw damaged('an arc has a target out of range');
      counts.synchronizations++;
    }
    if (step.upper === Infinity) break;
  }
  return counts;
}
