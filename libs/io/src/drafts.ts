/**
 * An output under way. Where the system allows, it has no name until it is whole, so that not even SIGKILL
 * leaves it behind. Elsewhere it has a hidden name beside its target, and the next run sweeps up after a killed one.
 */
import { closeSync, constants, existsSync, openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { libc } from '@eic/native';
import { isAbandoned, uniquePath } from './temporary.js';
import { threadWide } from './thread-wide.js';

/** Linux's O_TMPFILE, which Node does not name. */
const UNNAMED = 0o20000000 | constants.O_DIRECTORY | constants.O_WRONLY;

export interface Draft {
  readonly descriptor: number;
  /** Where it is, or will be for a moment before it replaces its target. */
  readonly path: string;
  readonly named: boolean;
}

const drafts = threadWide('drafts', new Set<Draft>());

export function createDraft(target: string): Draft {
  const folder = dirname(target);
  const path = uniquePath(folder);
  const unnamed = openUnnamed(folder);
  if (unnamed === undefined) sweep(folder);
  const draft = { path, named: unnamed === undefined, descriptor: unnamed ?? openSync(path, 'wx') };
  if (drafts.size === 0) process.on('exit', removeDrafts);
  drafts.add(draft);
  return draft;
}

/** Replaces the target in one step. */
export function publishDraft({ descriptor, path, named }: Draft, target: string): void {
  if (!named) libc()?.nameFile(descriptor, path);
  renameSync(path, target);
}

export function discardDraft(draft: Draft): void {
  drafts.delete(draft);
  if (drafts.size === 0) process.off('exit', removeDrafts);
  rmSync(draft.path, { force: true });
  closeSync(draft.descriptor);
}

/** For a process that is about to end. */
export function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft.path, { force: true });
}

function openUnnamed(folder: string): number | undefined {
  try {
    return process.platform === 'linux' && libc() && existsSync('/proc/self/fd')
      ? openSync(folder, UNNAMED)
      : undefined;
  } catch {
    // Not every file system can. Any other cause will show again.
    return undefined;
  }
}

function sweep(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter(isAbandoned)) rmSync(join(folder, name), { force: true });
  } catch {
    // A folder may let us write, and neither list it nor remove what others have left.
  }
}
