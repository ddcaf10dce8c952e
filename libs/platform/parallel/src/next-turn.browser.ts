/** A message gives the event loop a turn. A timer would wait 4 ms, and in a hidden tab a second. */

/** A turn takes as long as a route, so a run of short jobs gets only one in this time. */
const SLICE_MS = 4;

let channel: InstanceType<typeof MessageChannel> | undefined;
let lastTurn = -Infinity;
const waiting: (() => void)[] = [];

export function nextTurn(): Promise<void> {
  if (waiting.length === 0 && performance.now() - lastTurn < SLICE_MS) return Promise.resolve();
  const { port1, port2 } = (channel ??= new MessageChannel());
  if (waiting.length === 0) port1.addEventListener('message', resume);
  port1.start();
  port2.postMessage(undefined);
  return new Promise((resolve) => waiting.push(resolve));
}

function resume(): void {
  lastTurn = performance.now();
  waiting.shift()?.();
  // A listener would keep a server that renders the page from exiting.
  if (waiting.length === 0) channel?.port1.removeEventListener('message', resume);
}
