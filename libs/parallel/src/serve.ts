import { parentPort, workerData } from 'node:worker_threads';
import { packError } from '@eic/graph';
import { BrokenBarrier } from './barrier.js';
import type { AnyJob } from './job.js';
import { workerFailure } from './messages.js';
import type { Reply, Request, WorkerSetup } from './messages.js';
import { ThreadMember } from './thread-member.js';

/** The body of a worker's entry point: runs these jobs for its team, one at a time. */
export function serve(jobs: readonly AnyJob[]): void {
  const { rank, memory } = workerData as WorkerSetup;
  const member = new ThreadMember(rank, memory);

  async function answer({ id, job: name, input, together }: Request): Promise<Reply> {
    try {
      const job = jobs.find((candidate) => candidate.name === name);
      if (!job) throw new Error(`it has no job named ${name}`);
      if (together) member.startAfresh();
      return { id, result: await job.run(input as never, member) };
    } catch (error) {
      if (together) member.gate.break();
      const secondary = error instanceof BrokenBarrier;
      return { id, failure: { ...packError(workerFailure(rank, error)), secondary } };
    }
  }

  let previous = Promise.resolve();
  parentPort?.on('message', (request: Request) => {
    previous = previous.then(async () => parentPort?.postMessage(await answer(request)));
  });
}
