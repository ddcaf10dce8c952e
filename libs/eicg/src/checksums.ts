import { crc32 } from 'node:zlib';
import { viewOf } from '@eic/io';
import { defineJob, shareOf } from '@eic/parallel';
import { blockCount, damaged } from './container.js';
import type { EicgFile } from './open.js';
import { sectionName } from './sections.js';

/** Each view of a mapping is a call through koffi, so one serves many blocks. */
const VIEW_BYTES = 1 << 26;

/** Checks every block, each worker its share. This also brings the file's pages in. */
export const checksumJob = defineJob('checksums', (file: EicgFile, member): void => {
  checkBlocks(file, ...shareOf(member, blockCount(file.layout)));
});

function checkBlocks({ mapping, layout }: EicgFile, begin: number, end: number): void {
  const { bodyBytes, blockBytes } = layout;
  const expected = viewOf(mapping, Uint32Array, bodyBytes, blockCount(layout));
  for (let block = begin; block < end;) {
    const start = block * blockBytes;
    const blocks = Math.min(end - block, Math.ceil(VIEW_BYTES / blockBytes));
    const bytes = viewOf(mapping, Uint8Array, start, Math.min(blocks * blockBytes, bodyBytes - start));
    for (let at = 0; at < bytes.length; at += blockBytes, block++) {
      if (crc32(bytes.subarray(at, at + blockBytes)) === expected[block]) continue;
      const section = layout.sections.find(({ offset, byteLength }) => offset + byteLength > start + at);
      const place = section ? `, in or after section ${sectionName(section.kind)}` : '';
      throw damaged(`the checksum of the block at byte ${start + at} is wrong${place}`);
    }
  }
}
