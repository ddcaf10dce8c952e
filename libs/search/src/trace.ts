/** Records a search step by step. It wraps the kernels, so an ordinary search pays nothing for it. */
import type { StepRecord } from '@eic/graph';
import type { Kernels, Step } from './step.js';

export function traced(kernels: Kernels, records: StepRecord[]): Kernels {
  const { tally } = kernels;
  let before = { ...tally, index: 0, rounds: 0, time: 0 };

  /** After every call, because a last step that has no upper bound is never settled. */
  function record({ lower, upper, pullFrom }: Step): void {
    records[before.index] = {
      lower,
      upper,
      pullFrom,
      rounds: before.rounds,
      extensions: tally.extensions - before.extensions,
      traversals: tally.traversals - before.traversals,
      answers: tally.answers - before.answers,
      ms: performance.now() - before.time,
    };
  }

  return {
    tally,
    relaxLongEdges(step) {
      before = { ...tally, index: records.length, rounds: 1, time: performance.now() };
      kernels.relaxLongEdges(step);
      record(step);
    },
    relaxShortEdges(step) {
      before.rounds++;
      kernels.relaxShortEdges(step);
      record(step);
    },
    settle(step) {
      const next = kernels.settle(step);
      record(step);
      return next;
    },
  };
}
