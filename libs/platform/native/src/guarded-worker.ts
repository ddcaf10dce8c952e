/**
 * Ending a worker while it is inside the native addon, loading it or calling it, aborts the whole process: the addon
 * sees a call to the engine fail, and its attempt to throw fails too.
 *
 * So each worker has a gate in shared memory, and is inside it for the length of a native call. Whoever ends the
 * worker first closes the gate, and waits until it is empty. A thread's end also ends its own workers, so a worker
 * passes through the gates of all its ancestors as well.
 */
import { Worker, workerData } from 'node:worker_threads';
import type { ResourceLimits } from 'node:worker_threads';

const INSIDE = 0;
const CLOSED = 1;

/** No native call takes this long. It only keeps a worker that died inside one from hanging its parent. */
const MAX_WAIT_MS = 30_000;

/** This thread's own gate, then its ancestors'. None on a thread that we did not start. */
const OWN_GATES = (workerData as { eicGates?: Int32Array[] } | null | undefined)?.eicGates ?? [];

/** The gates of this thread's workers. */
const openGates = new Set<Int32Array>();

/** Runs a call into the addon. If this thread is about to be ended, it waits for that instead. Calls must not nest. */
export function uninterrupted<T>(call: () => T): T {
  const passed = throughGates(0, call);
  if (passed) return passed.result;
  for (const never = new Int32Array(new SharedArrayBuffer(4)); ;) Atomics.wait(never, 0, 0);
}

/** A gate is entered only from inside an open one, so a thread that is ended counts in no gate but a closed one. */
function throughGates<T>(index: number, call: () => T): { result: T } | undefined {
  if (index === OWN_GATES.length) return { result: call() };
  const gate = OWN_GATES[index];
  Atomics.add(gate, INSIDE, 1);
  try {
    return Atomics.load(gate, CLOSED) === 0 ? throughGates(index + 1, call) : undefined;
  } finally {
    Atomics.sub(gate, INSIDE, 1);
    Atomics.notify(gate, INSIDE);
  }
}

function forget(gate: Int32Array): boolean {
  const wasOpen = openGates.delete(gate);
  if (openGates.size === 0) process.off('exit', closeAll);
  return wasOpen;
}

function close(gate: Int32Array): void {
  if (!forget(gate)) return;
  Atomics.store(gate, CLOSED, 1);
  for (let inside; (inside = Atomics.load(gate, INSIDE)) > 0;) {
    if (Atomics.wait(gate, INSIDE, inside, MAX_WAIT_MS) === 'timed-out') return;
  }
}

/** Node ends a thread's workers when the thread ends, by `process.exit`, by an error or for want of work. */
function closeAll(): void {
  openGates.forEach(close);
}

/** A worker that can be ended at any moment. All of eic's threads are of this kind. */
export class GuardedWorker extends Worker {
  readonly #gate: Int32Array;

  constructor(entry: string | URL, options: { workerData: object; resourceLimits?: ResourceLimits }) {
    const gate = new Int32Array(new SharedArrayBuffer(8));
    super(entry, {
      ...options,
      workerData: { ...options.workerData, eicGates: [gate, ...OWN_GATES] },
      // The caller's flags (a loader, an inspector port, --eval) are not meant for our workers.
      execArgv: [],
    });
    this.#gate = gate;
    if (openGates.size === 0) process.on('exit', closeAll);
    openGates.add(gate);
    this.once('exit', () => forget(gate));
  }

  override terminate(): Promise<number> {
    close(this.#gate);
    return super.terminate();
  }
}
