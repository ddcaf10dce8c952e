/** Whether threads are queueing for this machine's cores. */
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

/** A sample takes some 40 µs. */
const MS_BETWEEN_SAMPLES = 10;
/** On an idle machine, one sample in twenty still meets a passing thread. */
const SAMPLES_TO_BE_SURE = 3;

let allCores: number | undefined;

/** The threads that run or want to, from a text like "0.13 0.04 0.01 3/412 9001". */
export function runnableThreads(loadAverage: string): number {
  return Number(/ (\d+)\//.exec(loadAverage)?.[1] ?? 0);
}

/** False where the system does not tell. */
function threadsOutnumberCores(): boolean {
  try {
    const runnable = runnableThreads(readFileSync('/proc/loadavg', 'utf8'));
    // The count covers the whole host, also in a container. Listing the host's cores is slow, so it comes last.
    return runnable > availableParallelism() && runnable > (allCores ??= cpus().length);
  } catch {
    return false;
  }
}

export class LoadMonitor {
  private nextSampleMs = 0;
  private busySamples = 0;

  constructor(private readonly sample: () => boolean = threadsOutnumberCores) {}

  isOversubscribed(nowMs: number): boolean {
    if (nowMs >= this.nextSampleMs) {
      this.nextSampleMs = nowMs + MS_BETWEEN_SAMPLES;
      this.busySamples = this.sample() ? this.busySamples + 1 : 0;
    }
    return this.busySamples >= SAMPLES_TO_BE_SURE;
  }
}
