/** The checksums of a mapped file, checked by a pool's workers. */
import { checkBytes, isChecked, rangesOfParts } from '@eic/eicg';
import type { ByteRange } from '@eic/eicg';
import { allocate } from '@eic/graph';
import type { GraphPart } from '@eic/graph';
import { expectWholeRead } from '@eic/io';
import { claim, defineJob, nextTurn } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import { received } from './mapped-file.js';
import type { MappedFile } from './mapped-file.js';

const BLOCKS_PER_CLAIM = 64;

/**
 * Checks the blocks of some parts of the graph, or of the whole file. This also brings their pages in. With
 * `callerHelps`, the calling thread makes a start on them, which suits the time in which the workers are starting.
 */
export async function checkChecksums(
  file: MappedFile,
  pool: WorkerPool,
  { parts, callerHelps = false }: { parts?: readonly GraphPart[]; callerHelps?: boolean } = {},
): Promise<void> {
  const wanted: ByteRange[] = parts ? rangesOfParts(file, parts) : [[0, file.layout.fileBytes]];
  const ranges = wanted.filter((range) => !isChecked(file, ...range));
  if (ranges.length === 0) return;
  expectWholeRead(file.mapping, ranges[ranges.length - 1][1]);
  const task = { file, ranges, claimed: allocate(Int32Array, 1) };
  const help = async (): Promise<void> => {
    // Signals are only heard between turns of the event loop.
    for (const claims = checkClaims(task); !claims.next().done;) await nextTurn();
  };
  // A failure is thrown only once neither reads the mapping any more.
  const outcomes = await Promise.allSettled([pool.all(checksumJob, task), callerHelps && help()]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

interface ChecksumTask {
  file: MappedFile;
  ranges: ByteRange[];
  claimed: Int32Array;
}

/** Checks a run of blocks at a time, whichever no other thread has claimed. */
function* checkClaims({ file, ranges, claimed }: ChecksumTask): Generator<void> {
  const claimBytes = BLOCKS_PER_CLAIM * file.layout.blockBytes;
  for (const index of claim(claimed, Math.ceil(file.layout.bodyBytes / claimBytes))) {
    for (const [begin, end] of ranges)
      checkBytes(file, Math.max(begin, index * claimBytes), Math.min(end, (index + 1) * claimBytes));
    yield;
  }
}

export const checksumJob = defineJob('checksums', (task: ChecksumTask): void => {
  const claims = checkClaims({ ...task, file: received(task.file) });
  while (!claims.next().done);
});
