/** Tells how bytes are packed: input by its first bytes, output by its name. */
import type { ByteReader } from '../byte-reader.js';

export type OutputCompression = 'gzip' | 'zstd';
export type Compression = OutputCompression | 'bzip2' | 'xz';

export const ZSTD_MAGIC = 0xfd2fb528;
const XZ_MAGIC = '\xfd7zXZ\0';
/** A level, and then the mark of a first block or of the end. */
export const BZIP2_MAGIC = /^BZh[1-9](1AY&SY|.rE8P\x90)/s;

/** A zstd frame that holds no data, such as those that pzstd puts before each of its own. */
export function isSkippableMagic(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

/** The compression of the bytes to come, if any. */
export async function detectCompression(bytes: ByteReader): Promise<Compression | undefined> {
  const head = Buffer.from(await bytes.peek(10));
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const magic = head.length >= 4 ? head.readUInt32LE() : 0;
  if (magic === ZSTD_MAGIC || isSkippableMagic(magic)) return 'zstd';
  const text = head.toString('latin1');
  if (text.startsWith(XZ_MAGIC)) return 'xz';
  return BZIP2_MAGIC.test(text) ? 'bzip2' : undefined;
}

export function compressionOfName(path: string): OutputCompression | undefined {
  if (/\.zst$/i.test(path)) return 'zstd';
  return /\.gz$/i.test(path) ? 'gzip' : undefined;
}

/** "road.gr.zst" gives "road.gr", whose extension tells the format. */
export function withoutCompressionSuffix(path: string): string {
  return path.replace(/\.(gz|zst|bz2|xz)$/i, '');
}
