/** What an output's name says about the format that suits it. */
import { extname } from 'node:path';
import { badUsage } from '@eic/graph';

/** In lower case, and looking past a compressor's. */
export function extensionOf(path: string): string {
  return extname(path.toLowerCase().replace(/\.(zst|gz)$/, ''));
}

export function refuseTerminal(format: string, path: string, hint: string): void {
  const isTerminal =
    path === '/dev/tty' || ((path === '-' || path === '/dev/stdout') && process.stdout.isTTY);
  if (isTerminal) throw badUsage(`${format} is binary, so it is not written to a terminal`, hint);
}
