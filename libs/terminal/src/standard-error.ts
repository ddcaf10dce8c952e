/** Made on first use: a quiet run never needs the stream, which takes milliseconds to load. */
export function standardError(): NodeJS.WriteStream {
  // A reader that has gone away is no reason to stop.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  return process.stderr;
}
