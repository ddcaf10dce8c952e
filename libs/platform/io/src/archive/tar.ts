import { extract } from 'tar-stream';
import { chunksAt, readAt } from '../stored.js';
import type { StoredFile } from '../input.js';
import { damagedArchive } from './archive.js';
import type { Member } from './archive.js';

const BLOCK_BYTES = 512;

export async function list(file: StoredFile): Promise<Member[]> {
  // A later file of the same name replaces an earlier one.
  const members = new Map<string, Member>();
  // The package's types lack this option, without which it refuses what old programs wrote.
  const entries = extract({ allowUnknownFormat: true } as object);
  let end = 0;
  entries.on('entry', ({ name, size, type }, content, next) => {
    const offset = content.offset + BLOCK_BYTES;
    end = offset + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
    if (type === 'file' || type === 'contiguous-file')
      members.set(name, { name, size, chunks: () => chunksAt(file, offset, size) });
    content
      .on('error', () => undefined)
      .on('end', next)
      .resume();
  });
  const finished = new Promise((resolve, reject) =>
    entries.on('finish', () => resolve(undefined)).on('error', reject),
  );
  const isAtEndMark = (): boolean =>
    end + BLOCK_BYTES <= file.size && !readAt(file, end, BLOCK_BYTES).some(Boolean);
  try {
    for (const chunk of chunksAt(file, 0, file.size))
      if (!entries.write(chunk))
        await Promise.race([finished, new Promise<void>((drained) => entries.once('drain', drained))]);
    entries.end(undefined);
    await finished;
  } catch (error) {
    // Old programs fill up their last record with whatever was in memory.
    if (!isAtEndMark()) throw damagedArchive('tar', error);
  }
  // tar-stream takes an archive that was cut between two files for a whole one.
  if (!isAtEndMark()) throw damagedArchive('tar', 'the mark of its end is missing');
  return [...members.values()];
}
