/** The calls under way on one graph. They may overlap, be aborted, or come after it was closed. */
import { EicError, aborted } from '@eic/graph';
import { inLibraryWords } from './wording.js';

export class Calls {
  private readonly running = new Set<Promise<void>>();
  private closing?: Promise<void>;

  /** `release` runs once, when the graph is closed and its last call has ended. */
  constructor(private readonly release: () => Promise<void>) {}

  get isClosed(): boolean {
    return this.closing !== undefined;
  }

  requireOpen(): void {
    if (this.closing) throw new EicError('CLOSED', 'the graph has been closed');
  }

  /** An aborted call fails at once. Setting `stop` tells its work to end too, and closing waits for that. */
  run<T>(signal: AbortSignal | undefined, stop: Int32Array | undefined, work: () => Promise<T>): Promise<T> {
    this.requireOpen();
    if (signal?.aborted) throw aborted();
    return new Promise((resolve, reject) => {
      const stopListening = onAbort(signal, () => {
        if (stop) Atomics.store(stop, 0, 1);
        reject(aborted());
      });
      // The work starts only once it is counted, since it may call back a caller who closes the graph.
      const ended: Promise<void> = Promise.resolve(work)
        .then(inLibraryWords)
        .then(resolve, reject)
        .then(() => {
          stopListening();
          this.running.delete(ended);
        });
      this.running.add(ended);
    });
  }

  close(): Promise<void> {
    return (this.closing ??= Promise.all(this.running).then(this.release));
  }
}

/** Node warns of a leak at a signal's eleventh listener, so all calls that share a signal share one. */
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function tellAll(this: AbortSignal): void {
  for (const listener of waiting.get(this) ?? []) listener();
}

/** Returns what stops the listening. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return () => undefined;
  const listeners = waiting.get(signal) ?? new Set();
  waiting.set(signal, listeners.add(listener));
  if (listeners.size === 1) signal.addEventListener('abort', tellAll);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) signal.removeEventListener('abort', tellAll);
  };
}
