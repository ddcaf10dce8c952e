/** Reading, writing and closing what is open. */
import { closeSync, constants, lstatSync, read, readdirSync, readlinkSync, write } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

/** One system call moves less than 2 GiB. */
export const MAX_CALL_BYTES = 1 << 30;
const RETRY_MS = 2;
const DESCRIPTORS = '/proc/self/fd';

/** Gives the number of bytes read: 0 at the end. */
export async function readSome(descriptor: number, into: Uint8Array): Promise<number> {
  const length = Math.min(MAX_CALL_BYTES, into.length);
  return (await whenReady(() => promisify(read)(descriptor, into, 0, length, null))).bytesRead;
}

/** A disk that fills up takes part of a write, and only fails the next. */
export async function writeAll(descriptor: number, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const length = Math.min(MAX_CALL_BYTES, bytes.length - done);
    const at = position === undefined ? null : position + done;
    done += (await whenReady(() => promisify(write)(descriptor, bytes, done, length, at))).bytesWritten;
  }
}

/** For a file whose content no longer matters: a failure here must not hide an earlier one, or undo a success. */
export function closeQuietly(descriptor: number): void {
  try {
    closeSync(descriptor);
  } catch {
    // The descriptor is free all the same.
  }
}

/**
 * Whether we hold both ends of this pipe, as Node does of those it keeps for itself. A `/dev/fd/7` whose
 * redirection was forgotten may be one, and writing to it crashes the process. Only Linux can tell.
 */
export function isOwnPipe(descriptor: number): boolean {
  const pipe = pipeEnd(String(descriptor))?.pipe;
  if (pipe === undefined) return false;
  const ends = readdirSync(DESCRIPTORS)
    .map(pipeEnd)
    .filter((end) => end?.pipe === pipe);
  return ends.some((end) => end?.writes) && ends.some((end) => !end?.writes);
}

function pipeEnd(descriptor: string): { pipe: string; writes: boolean } | undefined {
  try {
    const link = `${DESCRIPTORS}/${descriptor}`;
    const pipe = readlinkSync(link);
    return pipe.startsWith('pipe:')
      ? { pipe, writes: (lstatSync(link).mode & constants.S_IWUSR) !== 0 }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Whoever handed us a descriptor may have made it non-blocking. */
async function whenReady<T>(call: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await setTimeout(RETRY_MS);
    }
  }
}
