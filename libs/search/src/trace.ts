/** Records a search step by step. It wraps the kernels, so an ordinary search pays nothing for it. */
import type { StepRecord } from '@eic/graph';
import type { Kernels } from './step.js';

export function traced(kernels: Kernels, records: StepRecord[]): Kernels {
  const { tally } = kernels;
  let before = { ...tally, rounds: 0, time: 0 };
  return {
    tally,
    relaxLongEdges(step) {
      before = { ...tally, rounds: 1, time: performance.now() };
      kernels.relaxLongEdges(step);
    },
    relaxShortEdges(step) {
      before.rounds++;
      kernels.relaxShortEdges(step);
    },
    settle(step) {
      const next = kernels.settle(step);
      records.push({
        lower: step.lower,
        upper: step.upper,
        pullFrom: step.pullFrom,
        rounds: before.rounds,
        extensions: tally.extensions - before.extensions,
        traversals: tally.traversals - before.traversals,
        ms: performance.now() - before.time,
      });
      return next;
    },
  };
}
