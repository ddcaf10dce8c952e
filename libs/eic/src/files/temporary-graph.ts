/** A graph's file that lasts only as long as its mapping. */
import { closeQuietly, descriptorWriter, openTemporary } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import { openEicg } from '@eic/runtime';
import type { MappedFile } from '@eic/runtime';

/** The file is not checked yet. */
export async function throughTemporary(
  folder: string | undefined,
  write: (writer: ByteWriter) => Promise<unknown>,
): Promise<MappedFile> {
  const temporary = openTemporary(folder);
  try {
    await write(descriptorWriter(temporary.descriptor, temporary.name));
    return openEicg(temporary);
  } finally {
    closeQuietly(temporary.descriptor);
  }
}
