/**
 * An output under way. Where the system allows, it has no name until it is whole, so that not even SIGKILL
 * leaves it behind. Elsewhere it has a hidden name beside its target, and the next run sweeps up after a killed one.
 */
import { closeSync, openSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { libc } from '@eic/native';
import { closeQuietly } from './descriptors.js';
import { openUnnamed, removeQuietly, sweep, uniquePath } from './temporary.js';
import { threadWide } from './thread-wide.js';

export interface Draft {
  readonly descriptor: number;
  /** Where it is, or will be for a moment before it replaces its target. */
  readonly path: string;
  readonly named: boolean;
  closed?: boolean;
}

const drafts = threadWide('drafts', new Set<Draft>());

export function createDraft(target: string, mode = 0o666): Draft {
  const folder = dirname(target);
  const path = uniquePath(folder);
  // Even an unnamed draft has a name for a moment, in which a run may be killed.
  sweep(folder);
  const unnamed = openUnnamed(folder, mode);
  const draft = { path, named: unnamed === undefined, descriptor: unnamed ?? openSync(path, 'wx', mode) };
  if (drafts.size === 0) process.on('exit', removeDrafts);
  drafts.add(draft);
  return draft;
}

/** Replaces the target in one step. */
export function publishDraft(draft: Draft, target: string): void {
  const { descriptor, path, named } = draft;
  if (!named) libc()?.nameFile(descriptor, path);
  // A network disk may report a failed write only on closing, which must come while the old file still stands.
  draft.closed = true;
  closeSync(descriptor);
  renameSync(path, target);
}

export function discardDraft(draft: Draft): void {
  drafts.delete(draft);
  if (drafts.size === 0) process.off('exit', removeDrafts);
  if (!draft.closed) closeQuietly(draft.descriptor);
  removeQuietly(draft.path);
}

/** For a process that is about to end. */
export function removeDrafts(): void {
  for (const draft of drafts) removeQuietly(draft.path);
}
