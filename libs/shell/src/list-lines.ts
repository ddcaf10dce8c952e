/** The lines of a small text file that lists vertices. */
import { badInput } from '@eic/graph';
import type { ByteReader } from '@eic/io';

export interface Line {
  text: string;
  /** From 1. */
  line: number;
}

/** Without a byte order mark, line ends or blank lines. */
export async function readLines(reader: ByteReader): Promise<Line[]> {
  const chunks: Buffer[] = [];
  for await (const chunk of reader.chunks()) chunks.push(Buffer.from(chunk));
  return decode(Buffer.concat(chunks))
    .split(/\r\n?|\n/)
    .map((text, index) => ({ text, line: index + 1 }))
    .filter(({ text }) => text.trim() !== '');
}

/** PowerShell redirects into UTF-16. */
const MARKS: Record<string, string | undefined> = { fffe: 'utf-16le', feff: 'utf-16be' };

function decode(bytes: Buffer): string {
  const encoding = MARKS[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw badInput(`it is not ${encoding.toUpperCase()} text`, { hint: 'Save the list as UTF-8.' });
  }
}
