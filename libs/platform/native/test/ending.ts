/**
 * A program that ends a worker, in the way that its argument names, while the worker is inside the native addon.
 * The same file is the main thread, the worker, and the thread between them.
 */
import { closeSync, openSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { GuardedWorker } from '../src/guarded-worker.js';
import { libc } from '../src/libc.js';

const [moment, ending] = process.argv.slice(2);
const { role = 'main', ...task } = workerData ?? { moment, ending };
const start = (next) => new GuardedWorker(__filename, { workerData: { ...task, role: next } });

const ENDINGS = {
  terminate: (worker) => worker.terminate(),
  exit: () => process.exit(0),
  idle: (worker) => worker.unref(),
  error() {
    process.on('exit', () => (process.exitCode = 0));
    throw new Error('a crash');
  },
};

if (role === 'worker') {
  const { dlopen } = process;
  process.dlopen = (...values) => {
    if (task.moment === 'loading') parentPort.postMessage('inside');
    dlopen.apply(process, values);
  };
  const file = openSync(__filename, 'r');
  const address = libc().map(file, 64);
  closeSync(file);
  if (task.moment === 'calling') parentPort.postMessage('inside');
  for (;;) libc().view(address, 64);
} else if (role === 'host') {
  start('worker').once('message', () =>
    task.ending === 'host exit' ? process.exit(0) : parentPort.postMessage('inside'),
  );
} else {
  const worker = start(task.ending.startsWith('host') ? 'host' : 'worker');
  worker.once('message', () => ENDINGS[task.ending.replace('host ', '')](worker));
}
