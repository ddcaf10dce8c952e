/** Bytes to a file, which appears whole or not at all, or to a pipe. */
import { closeSync, fchmodSync, fsync, openSync, realpathSync, statSync, write } from 'node:fs';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { compressing } from './compression/compress.js';
import { compressionOfName } from './compression/kinds.js';
import { attempt, attemptAsync, ioFailure } from './failures.js';
import { createDraft, discardDraft, publishDraft } from './drafts.js';
import { onTerminal } from './terminal.js';

export interface ByteWriter {
  /** Resolves when the bytes are taken and their buffer is free again: awaiting it is the back-pressure. */
  write(bytes: Uint8Array): Promise<void>;
}

export interface Output extends ByteWriter {
  commit(): Promise<void>;
  /** Leaves no trace, unless committed. */
  discard(): void;
}

export interface OutputOptions {
  /** Sync before renaming, so that the file survives a power cut. */
  durable?: boolean;
  /** Refuse a terminal. */
  binary?: boolean;
}

/**
 * Lets `produce` write to a path, or to standard output for `-`. If it fails, an old file stays as it was.
 * A name that ends in `.zst` or `.gz` gets compressed bytes.
 */
export async function writeOutput<T>(
  path: string,
  options: OutputOptions,
  produce: (writer: ByteWriter) => Promise<T>,
): Promise<T> {
  const compression = compressionOfName(path);
  const target = openOutput(path, options);
  try {
    const output = compression ? await compressing(target, compression) : target;
    const result = await produce(output);
    await output.commit();
    return result;
  } finally {
    target.discard();
  }
}

export function writeText(path: string, text: string): Promise<void> {
  return writeOutput(path, {}, (writer) => writer.write(Buffer.from(text)));
}

export function descriptorWriter(descriptor: number, name: string): ByteWriter {
  return {
    write: (bytes) =>
      attemptAsync('write it', name, async () => {
        for (let done = 0; done < bytes.length;) {
          done += (await promisify(write)(descriptor, bytes, done, bytes.length - done)).bytesWritten;
        }
      }),
  };
}

function openOutput(path: string, options: OutputOptions): Output {
  if (path === '-' || path === '/dev/stdout') {
    return isatty(1) ? onTerminal(standardOutput(), 'standard output', options.binary) : standardOutput();
  }
  const existing = attempt('write it', path, () => statSync(path, { throwIfNoEntry: false }));
  if (!existing) return atomicFile(path, path, options);
  // A device or a named pipe cannot be replaced, and a link should still lead to the new file.
  return existing.isFile()
    ? atomicFile(path, realpathSync(path), options, existing.mode)
    : device(path, options);
}

function ignore(): void {
  // A failure of standard output also reaches the callback of the write.
}

function standardOutput(): Output {
  process.stdout.off('error', ignore).on('error', ignore);
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        process.stdout.write(bytes, (cause) =>
          cause ? reject(ioFailure('write to it', 'standard output', cause)) : resolve(),
        );
      }),
    commit: () => Promise.resolve(),
    discard: () => undefined,
  };
}

function device(path: string, { binary }: OutputOptions): Output {
  const descriptor = attempt('write it', path, () => openSync(path, 'w'));
  const output: Output = {
    ...descriptorWriter(descriptor, path),
    commit: () => Promise.resolve(),
    discard: () => closeSync(descriptor),
  };
  return isatty(descriptor) ? onTerminal(output, path, binary) : output;
}

function atomicFile(name: string, target: string, { durable }: OutputOptions, mode?: number): Output {
  const draft = attempt('write it', name, () => createDraft(target));
  return {
    ...descriptorWriter(draft.descriptor, name),
    commit: () =>
      attemptAsync('write it', name, async () => {
        if (mode !== undefined) fchmodSync(draft.descriptor, mode & 0o777);
        if (durable) await promisify(fsync)(draft.descriptor);
        publishDraft(draft, target);
      }),
    discard: () => discardDraft(draft),
  };
}
