import { crc32 } from 'node:zlib';
import { damaged } from '@eic/core';
import { expectWholeRead, viewOf } from '@eic/io';
import { allocate } from '@eic/native';
import { claim, defineJob } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import { checksumBlockCount } from './container.js';
import type { EicgFile } from './open.js';
import { sectionName } from './sections.js';

const BLOCKS_PER_CLAIM = 64;
/** V8 counts a view as memory to collect, so a few large ones cost less than many small ones. */
const VIEW_BYTES = 2 ** 30;

/** Checks every block that is not deferred, on the pool's workers. This also brings the file's pages in. */
export async function checkChecksums(file: EicgFile, pool: WorkerPool): Promise<void> {
  expectWholeRead(file.mapping);
  await pool.all(checksumJob, { file, claimed: allocate(Int32Array, 1) });
}

export const checksumJob = defineJob(
  'checksums',
  ({ file, claimed }: { file: EicgFile; claimed: Int32Array }): void => {
    const count = checksumBlockCount(file.layout);
    const check = blockChecker(file);
    const { sections, blockBytes } = file.layout;
    const deferred = sections.filter(({ kind }) => file.deferred?.includes(kind));
    const isDeferred = (start: number): boolean =>
      deferred.some(({ offset, byteLength }) => start >= offset && start + blockBytes <= offset + byteLength);
    for (const piece of claim(claimed, Math.ceil(count / BLOCKS_PER_CLAIM))) {
      const end = Math.min(count, (piece + 1) * BLOCKS_PER_CLAIM);
      for (let block = piece * BLOCKS_PER_CLAIM; block < end; block++)
        if (!isDeferred(block * blockBytes)) check(block);
    }
  },
);

/** Returns a function that throws if a block's checksum is wrong. */
export function blockChecker({ mapping, layout }: EicgFile): (block: number) => void {
  const { bodyBytes, blockBytes } = layout;
  const expected = viewOf(mapping, Uint32Array, bodyBytes, checksumBlockCount(layout));
  let view = { start: 0, bytes: new Uint8Array(0) as Uint8Array };
  return (block) => {
    const start = block * blockBytes;
    const end = Math.min(bodyBytes, start + blockBytes);
    if (start < view.start || end > view.start + view.bytes.length) {
      const length = Math.min(bodyBytes - start, Math.max(blockBytes, VIEW_BYTES));
      view = { start, bytes: viewOf(mapping, Uint8Array, start, length) };
    }
    if (crc32(view.bytes.subarray(start - view.start, end - view.start)) === expected[block]) return;
    const section = layout.sections.find(({ offset, byteLength }) => offset + byteLength > start);
    const place = section ? `, in or after section ${sectionName(section.kind)}` : '';
    throw damaged(`the checksum of the block at byte ${start} is wrong${place}`);
  };
}
