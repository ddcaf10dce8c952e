/** A message gives the event loop a turn. A timer would wait 4 ms, and in a hidden tab a second. */

export function nextTurn(): Promise<void> {
  const { port1, port2 } = (channel ??= new MessageChannel());
  if (waiting.length === 0) port1.addEventListener('message', resume);
  port1.start();
  port2.postMessage(undefined);
  return new Promise((resolve) => waiting.push(resolve));
}

let channel: InstanceType<typeof MessageChannel> | undefined;
const waiting: (() => void)[] = [];

function resume(): void {
  waiting.shift()?.();
  // A listener would keep a server that renders the page from exiting.
  if (waiting.length === 0) channel?.port1.removeEventListener('message', resume);
}
