import { withoutControls } from '@eic/io';

/** A message may hold a file's name or an option's value, which must not steer a terminal. */
export function writeMessage(text: string): void {
  const stream = standardError();
  stream.write(stream.isTTY ? withoutControls(text) : text);
}

/** Made on first use: a quiet run never needs the stream, which takes milliseconds to load. */
export function standardError(): NodeJS.WriteStream {
  // A reader that has gone away is no reason to stop.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  return process.stderr;
}
