/** Loaded into the built program and its workers, to make one call go wrong as EIC_TEST_FAULT says. */
import fs from 'node:fs';
import os from 'node:os';
import { MessagePort, getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';

/** Every phase starts and ends by reading the `clock`. Only workers `reply`; `allocate` counts large arrays. */
export type Call = 'write' | 'fsync' | 'rename' | 'close' | 'unlink' | 'clock' | 'reply' | 'allocate';

export interface Fault {
  call: Call;
  /** Counted from 1, over all threads. */
  nth: number;
  /** Default: the call fails. `exit` and `crash` end the thread that makes it. */
  effect?: NodeJS.Signals | 'exit' | 'crash';
  /** Created when the fault strikes. */
  witness: string;
}

type Callable = (...args: unknown[]) => unknown;

const LARGE_BYTES = 1 << 16;
const fault = JSON.parse(process.env.EIC_TEST_FAULT ?? '') as Fault;
if (isMainThread) setEnvironmentData('calls', new Int32Array(new SharedArrayBuffer(4)));
const calls = getEnvironmentData('calls') as Int32Array;

/** Whether this call is to fail. */
function strikes(): boolean {
  if (Atomics.add(calls, 0, 1) + 1 !== fault.nth) return false;
  fs.mkdirSync(fault.witness);
  if (fault.effect === undefined) return true;
  if (fault.effect === 'exit') process.exit(9);
  if (fault.effect === 'crash') throw new Error('a crash');
  process.kill(process.pid, fault.effect);
  return false;
}

function intercept(owner: object, name: string, applies: (first: unknown) => boolean = () => true): void {
  const methods = owner as Record<string, Callable | undefined>;
  const original = methods[name];
  if (!original) return;
  methods[name] = new Proxy(original, {
    apply(call, self, args: unknown[]): unknown {
      if (!applies(args[0]) || !strikes()) return call.apply(self, args);
      const error = Object.assign(new Error('EIO: i/o error'), {
        code: 'EIO',
        errno: -os.constants.errno.EIO,
      });
      // Even a close that fails frees the descriptor.
      if (name === 'closeSync') call.apply(self, args);
      if (name.endsWith('Sync')) throw error;
      return process.nextTick(args.at(-1) as Callable, error);
    },
  });
}

if (fault.call === 'clock') {
  intercept(performance, 'now', () => isMainThread);
} else if (fault.call === 'reply') {
  intercept(MessagePort.prototype, 'postMessage', (message) => !isMainThread && 'id' in Object(message));
} else if (fault.call === 'allocate') {
  globalThis.SharedArrayBuffer = new Proxy(SharedArrayBuffer, {
    construct: (type, [bytes]: number[]) => new type(bytes >= LARGE_BYTES && strikes() ? 2 ** 52 : bytes),
  });
} else {
  for (const name of [fault.call, `${fault.call}Sync`]) intercept(fs, name, (file) => file !== 2);
}
