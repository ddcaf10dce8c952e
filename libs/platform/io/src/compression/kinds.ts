/** Tells how bytes are packed: input by its first bytes, output by its name. */
import { badInput } from '@eic/core';
import type { ByteReader } from '../byte-reader.js';

export type Compression = 'gzip' | 'zstd';

export const ZSTD_MAGIC = 0xfd2fb528;

/** A zstd frame that holds no data, such as those that pzstd puts before each of its own. */
export function isSkippableMagic(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

/** As far as the end of tar's mark. */
const SIGNATURE_BYTES = 265;

const REFUSED = [
  {
    what: 'compressed with bzip2',
    offset: 0,
    marks: [...'123456789'].map((level) => `BZh${level}1AY&SY`),
    hint: 'Unpack it with "bzip2 -dk FILE", or pipe "bzip2 -dc FILE" in and name - as the input.',
  },
  {
    what: 'compressed with xz',
    offset: 0,
    marks: ['\xfd7zXZ\0'],
    hint: 'Unpack it with "xz -dk FILE", or pipe "xz -dc FILE" in and name - as the input.',
  },
  {
    what: 'a zip archive or an .xlsx workbook',
    offset: 0,
    marks: ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'],
    hint: 'Unpack an archive with "unzip FILE" and name the graph inside; save a workbook as CSV.',
  },
  {
    what: 'a tar archive',
    offset: 257,
    marks: ['ustar\0', 'ustar  \0'],
    hint: 'Unpack it with "tar -xf FILE" and name the graph inside.',
  },
];

/** The compression of the bytes to come, if any. Packings that eic does not read are refused. */
export async function detectCompression(bytes: ByteReader): Promise<Compression | undefined> {
  const head = Buffer.from(await bytes.peek(SIGNATURE_BYTES));
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const magic = head.length >= 4 ? head.readUInt32LE() : 0;
  if (magic === ZSTD_MAGIC || isSkippableMagic(magic)) return 'zstd';
  const text = head.toString('latin1');
  const refused = REFUSED.find(({ marks, offset }) => marks.some((mark) => text.startsWith(mark, offset)));
  if (refused) throw badInput(`it is ${refused.what}, which eic does not read`, { hint: refused.hint });
  return undefined;
}

export function compressionOfName(path: string): Compression | undefined {
  if (/\.zst$/i.test(path)) return 'zstd';
  return /\.gz$/i.test(path) ? 'gzip' : undefined;
}

/** "road.gr.zst" gives "road.gr", whose extension tells the format. */
export function withoutCompressionSuffix(path: string): string {
  return compressionOfName(path) ? path.slice(0, path.lastIndexOf('.')) : path;
}
