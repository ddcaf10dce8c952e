/** An output file, which appears whole or not at all. */
import { fchmodSync, fsync } from 'node:fs';
import { promisify } from 'node:util';
import type { ByteWriter, Output } from './byte-writer.js';
import { writeAll } from './descriptors.js';
import { attemptAsync } from './failures.js';
import { commitPendingFile, createPendingFile, discardPendingFile, syncFolderOf } from './pending-file.js';

/** A durable file is synced in the background after so many bytes, or the disk would only start at the end. */
const SYNC_EVERY = 16 << 20;

/** `mode` is that of the file that it replaces. */
export function atomicFile(name: string, target: string, durable = false, mode?: number): Output {
  const pending = createPendingFile(target, mode);
  const { descriptor } = pending;
  let unsynced = 0;
  let syncing: Promise<void> | undefined;

  function syncInBackground(): void {
    unsynced = 0;
    // The system reports a failure only once, so a sync that has failed stays here.
    syncing = promisify(fsync)(descriptor).then(() => void (syncing = undefined));
    syncing.catch(() => undefined);
  }

  function writerFrom(start: number): ByteWriter {
    let position = start;
    return {
      async write(bytes) {
        const at = position;
        position += bytes.length;
        await attemptAsync('write it', name, () => writeAll(descriptor, bytes, at));
        if ((unsynced += bytes.length) >= SYNC_EVERY && durable && !syncing) syncInBackground();
      },
    };
  }

  return {
    ...writerFrom(0),
    from: writerFrom,
    commit: () =>
      attemptAsync('write it', name, async () => {
        if (mode !== undefined) restoreMode(descriptor, mode);
        if (durable) await Promise.all([syncing, promisify(fsync)(descriptor)]);
        commitPendingFile(pending, target);
        if (durable) syncFolderOf(target);
      }),
    discard: () => discardPendingFile(pending),
  };
}

/** The umask may have taken bits that the old file had. */
function restoreMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode);
  } catch {
    // CIFS and WSL's drives refuse. The file was created with no bit more than the old one had.
  }
}
