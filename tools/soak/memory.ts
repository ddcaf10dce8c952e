/** What this process holds once every thread has collected its garbage. Needs `node --expose-gc`. */
import type { Runtime } from 'node:inspector';
import { Session } from 'node:inspector/promises';

/** A worker takes no orders but its jobs, so the inspector runs this in it. */
const LIVE_BYTES = 'gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers';

export interface Memory {
  /** Objects and buffers that some thread can still reach. */
  live: number;
  resident: number;
}

export async function measureMemory(): Promise<Memory> {
  const inspector = new Session();
  const workers: string[] = [];
  inspector.connect();
  inspector.on('NodeWorker.attachedToWorker', ({ params }) => workers.push(params.sessionId));
  await inspector.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  if (workers.length === 0) throw new Error('the inspector finds no worker');

  globalThis.gc?.();
  let live = process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  // Neither an idle worker nor the inspector keeps the process alive.
  const alive = setInterval(() => undefined, 1000);
  for (const sessionId of workers) live += await liveBytesOf(inspector, sessionId);
  clearInterval(alive);
  inspector.disconnect();
  return { live, resident: process.memoryUsage.rss() };
}

async function liveBytesOf(inspector: Session, sessionId: string): Promise<number> {
  const reply = new Promise<string>((resolve) =>
    inspector.once('NodeWorker.receivedMessageFromWorker', ({ params }) => resolve(params.message)),
  );
  const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: LIVE_BYTES } });
  await inspector.post('NodeWorker.sendMessageToWorker', { sessionId, message });
  const { result } = (JSON.parse(await reply) as { result: Runtime.EvaluateReturnType }).result;
  if (typeof result.value !== 'number') throw new Error(`cannot read a worker's heap: ${result.description}`);
  return result.value;
}
