import type { StoredFile } from '../input.js';
import type { ArchiveKind, Member } from './archive.js';

/** The regular files, in the archive's order. Each kind's library is loaded only when it is met. */
export async function listMembers(kind: ArchiveKind, file: StoredFile): Promise<Member[]> {
  const { list } = await (kind === 'zip' ? import('./zip.js') : import('./tar.js'));
  return list(file);
}
