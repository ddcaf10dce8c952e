import type { WorkerPool } from './pool.js';

/** Tasks under way at once: one running on each worker, and one waiting behind it. */
export function laneCount(pool: WorkerPool): number {
  return 2 * pool.size;
}

export interface OrderedPipeline<Task, Result> {
  /** The next task, or undefined at the end. The lane's buffers are free for it until it is consumed. */
  prepare(lane: number, index: number): Task | undefined | Promise<Task | undefined>;
  run(task: Task): Promise<Result>;
  consume(result: Result, task: Task): void | Promise<void>;
}

/** Runs tasks side by side and consumes their results, or throws their failures, in the tasks' order. */
export async function inOrder<Task, Result>(
  lanes: number,
  pipeline: OrderedPipeline<Task, Result>,
): Promise<void> {
  const running: { task: Task; result: Promise<Result> }[] = [];
  async function consumeOldest(): Promise<void> {
    const [{ task, result }] = running.splice(0, 1);
    await pipeline.consume(await result, task);
  }

  for (let index = 0; ; index++) {
    if (running.length === lanes) await consumeOldest();
    const task = await pipeline.prepare(index % lanes, index);
    if (task === undefined) break;
    const result = pipeline.run(task);
    // Its failure is thrown in its turn, unless an earlier one is.
    result.catch(() => undefined);
    running.push({ task, result });
  }
  while (running.length > 0) await consumeOldest();
}
