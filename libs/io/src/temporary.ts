/** Files that must not outlive the run. */
import { openSync, unlinkSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { attempt } from './failures.js';

/** A folder may be shared between hosts, and a process number means something only on its own. */
function ownPrefix(): string {
  return `.eic-${crc32(hostname()).toString(36)}-`;
}

export function uniquePath(folder: string): string {
  return join(folder, `${ownPrefix()}${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Whether a file of this name was left by a process of ours that is gone. */
export function isAbandoned(name: string): boolean {
  const pid = name.startsWith(ownPrefix()) ? /-(\d+)-\w+\.tmp$/.exec(name)?.[1] : undefined;
  try {
    return pid !== undefined && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

export interface TemporaryFile {
  /** For messages. */
  readonly name: string;
  readonly descriptor: number;
}

/** A file without a name: the system reclaims it when it is closed, however the process ends. */
export function openTemporary(folder: string = tmpdir()): TemporaryFile {
  return attempt('create a temporary file in it', folder, () => {
    const path = uniquePath(folder);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return { name: `a temporary file in ${folder}`, descriptor };
  });
}
