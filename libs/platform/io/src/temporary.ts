/** Files that must not outlive the run. */
import {
  accessSync,
  constants,
  existsSync,
  openSync,
  readSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statfsSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { EicError } from '@eic/graph';
import { libc } from '@eic/native';
import { MAX_CALL_BYTES, closeQuietly } from './descriptors.js';
import { attempt } from './failures.js';

/** Linux's O_TMPFILE, which Node does not name. Of the architectures that Node runs on, only O_DIRECTORY differs. */
const UNNAMED = 0o20000000 | constants.O_DIRECTORY | constants.O_RDWR;

/** The types of tmpfs and ramfs. */
const IN_MEMORY = [0x01021994, 0x858458f6];
const ON_DISK = '/var/tmp';

/** A folder may be shared between hosts and containers, and a process number means something only in its own. */
function ownPrefix(): string {
  return `.eic-${crc32(hostname() + pidNamespace()).toString(36)}-`;
}

function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

/** What is spilled must leave the memory, and `/tmp` often lies in it. Any other folder is the user's choice. */
export function usualTempDir(): string {
  const folder = tmpdir();
  try {
    const isInMemory = (path: string): boolean => IN_MEMORY.includes(statfsSync(path).type);
    if (folder !== '/tmp' || !isInMemory(folder) || isInMemory(ON_DISK)) return folder;
    accessSync(ON_DISK, constants.W_OK);
    return ON_DISK;
  } catch {
    return folder;
  }
}

export function uniquePath(folder: string): string {
  return join(folder, `${ownPrefix()}${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Whether a file of this name was left by a process of ours that is gone. */
function isAbandoned(name: string): boolean {
  const pid = name.startsWith(ownPrefix()) ? /-(\d+)-\w+\.tmp$/.exec(name)?.[1] : undefined;
  try {
    return pid !== undefined && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Removes what killed runs have left in a folder. */
export function sweep(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter(isAbandoned)) removeQuietly(join(folder, name));
  } catch {
    // A folder may let us write, and not list it.
  }
}

export function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // It is someone else's, or the disk has failed: a later run may sweep it.
  }
}

/** A new file that has no name, and can be given one. Undefined where the system cannot do that. */
export function openUnnamed(folder: string, mode: number): number | undefined {
  try {
    return process.platform === 'linux' && libc() && existsSync('/proc/self/fd')
      ? openSync(folder, UNNAMED, mode)
      : undefined;
  } catch {
    // Not every file system can. Any other cause will show again.
    return undefined;
  }
}

export interface TemporaryFile {
  /** For messages. */
  readonly name: string;
  readonly descriptor: number;
}

/** A file without a name: the system reclaims it when it is closed, however the process ends. */
export function openTemporary(folder: string = usualTempDir()): TemporaryFile {
  const descriptor = attempt(
    'create a temporary file in it',
    folder,
    () => openUnnamed(folder, 0o600) ?? openAndUnlink(folder),
  );
  return { name: `a temporary file in ${folder}`, descriptor };
}

function openAndUnlink(folder: string): number {
  sweep(folder);
  const path = uniquePath(folder);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

export function writeTemporary({ name, descriptor }: TemporaryFile, offset: number, bytes: Uint8Array): void {
  attempt('write it', name, () => {
    for (let done = 0; done < bytes.length;)
      done += writeSync(
        descriptor,
        bytes,
        done,
        Math.min(MAX_CALL_BYTES, bytes.length - done),
        offset + done,
      );
  });
}

export function readTemporary({ name, descriptor }: TemporaryFile, offset: number, bytes: Uint8Array): void {
  attempt('read it', name, () => {
    for (let done = 0; done < bytes.length;) {
      const count = readSync(
        descriptor,
        bytes,
        done,
        Math.min(MAX_CALL_BYTES, bytes.length - done),
        offset + done,
      );
      if (count === 0) throw new EicError('IO_FAILURE', 'it became shorter while in use', { file: name });
      done += count;
    }
  });
}

export function closeTemporary({ descriptor }: TemporaryFile): void {
  closeQuietly(descriptor);
}
