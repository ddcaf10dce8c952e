/** Files that must not outlive the run. */
import { closeSync, openSync, rmSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { attempt } from './failures.js';
import { threadWide } from './thread-wide.js';

function uniquePath(folder: string): string {
  return join(folder, `.eic-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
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

/** An output under way, beside its target so that renaming it is atomic. */
export interface Draft {
  readonly path: string;
  readonly descriptor: number;
}

const drafts = threadWide('drafts', new Set<Draft>());

export function createDraft(target: string): Draft {
  const path = uniquePath(dirname(target));
  const draft = { path, descriptor: openSync(path, 'wx') };
  if (drafts.size === 0) process.on('exit', removeDrafts);
  drafts.add(draft);
  return draft;
}

export function discardDraft(draft: Draft): void {
  drafts.delete(draft);
  if (drafts.size === 0) process.off('exit', removeDrafts);
  closeSync(draft.descriptor);
  rmSync(draft.path, { force: true });
}

/** For a process that is about to end. */
export function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft.path, { force: true });
}
