/** Text by lines: one at a time for headers, and in large blocks for the rows that workers parse. */
import { basename } from 'node:path';
import { EicError } from '@eic/graph';
import type { ByteReader } from '@eic/io';
import { bytesOf, withRoom } from '@eic/native';
import { CR, LF } from './ascii.js';
import type { Head } from './format.js';

export const LONGEST_LINE = 1 << 28;
const SAMPLE_BYTES = 1 << 16;

export interface Line {
  /** Without its line end, and trimmed. */
  readonly text: string;
  readonly number: number;
  readonly byteLength: number;
}

/** Whole lines, the last of them ended, at the start of a buffer that is reused. */
export interface Block {
  bytes: Uint8Array;
  length: number;
}

export class Lines {
  /** The number of the next line. Whoever parses a block adds its lines. */
  number = 1;
  private ahead: Line[] = [];
  private taken = 0;

  constructor(readonly bytes: ByteReader) {}

  /** What is next, left unread. `path` is the file's, or empty. */
  async head(path: string): Promise<Head> {
    const bytes = bytesOf(await this.bytes.peek(SAMPLE_BYTES));
    const whole = bytes.length < SAMPLE_BYTES ? bytes.length : endOfLastLine(bytes);
    const name = basename(path)
      .toLowerCase()
      .replace(/\.(gz|zst)$/, '');
    return { bytes, lines: splitLines(bytes.subarray(0, whole), this.number), name };
  }

  /** The next lines, left unread: about 64 KiB of them, or at least one. None at the end. */
  async sample(): Promise<Line[]> {
    for (let wanted = SAMPLE_BYTES; ; wanted *= 4) {
      const head = bytesOf(await this.bytes.peek(wanted));
      const whole = head.length < wanted ? head.length : endOfLastLine(head);
      if (whole > 0 || head.length === 0) return splitLines(head.subarray(0, whole), this.number);
      if (wanted >= LONGEST_LINE) throw lineTooLong(this.number);
    }
  }

  async peek(): Promise<Line | undefined> {
    if (this.taken === this.ahead.length) [this.ahead, this.taken] = [await this.sample(), 0];
    return this.ahead.at(this.taken);
  }

  async take(): Promise<Line | undefined> {
    const line = await this.peek();
    if (line) {
      this.bytes.skip(line.byteLength);
      this.number++;
      this.taken++;
    }
    return line;
  }

  /** Takes lines while they match, and shows the first that does not. */
  async skipWhile(matches: (text: string) => boolean): Promise<Line | undefined> {
    for (let line; (line = await this.peek()); await this.take()) if (!matches(line.text)) return line;
    return undefined;
  }

  /** Fills the block with about `wanted` bytes. False at the end. */
  async readBlock(block: Block, wanted: number): Promise<boolean> {
    this.taken = this.ahead.length;
    for (let filled = 0; ; wanted *= 2) {
      block.bytes = withRoom(block.bytes, wanted + 1);
      filled += await this.bytes.read(block.bytes.subarray(filled, wanted));
      if (filled < wanted) {
        block.length = filled;
        if (filled > 0 && !endsLine(block.bytes[filled - 1])) block.bytes[block.length++] = LF;
        // The buffer is reused, and a stale LF after a last CR would be read as part of it.
        else block.bytes[filled] = 0;
        return filled > 0;
      }
      block.length = endOfLastLine(bytesOf(block.bytes.subarray(0, filled)));
      if (block.length > 0) {
        this.bytes.unread(block.bytes.subarray(block.length, filled));
        return true;
      }
      if (wanted >= LONGEST_LINE) throw lineTooLong();
    }
  }
}

function endsLine(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** A CR at the very end does not count: its LF may follow. */
function endOfLastLine(bytes: Buffer): number {
  const afterLf = bytes.lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1;
}

function splitLines(bytes: Buffer, firstNumber: number): Line[] {
  return Array.from(bytes.toString('latin1').matchAll(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g), (match, index) => ({
    text: bytes.toString('utf8', match.index, match.index + match[0].length).replace(/^ +|[ \r\n]+$/g, ''),
    number: firstNumber + index,
    byteLength: match[0].length,
  }));
}

function lineTooLong(line?: number): EicError {
  return new EicError('LIMIT_EXCEEDED', `a line is longer than ${LONGEST_LINE >> 20} MiB`, {
    line,
    hint: 'Check that this is a graph in a text format.',
  });
}
