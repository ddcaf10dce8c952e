/** Edges as text, for graphs that are written out again. */
import type { EdgeBatch } from '@eic/graph';
import { LONGEST_NUMBER, TextBuffer } from './text-buffer.js';

export const EDGE_FORMATS = ['dimacs', 'edgelist'] as const;
export type EdgeFormat = (typeof EDGE_FORMATS)[number];

const SPACE = 0x20;
const LF = 0x0a;

export function edgeHeader(format: EdgeFormat, vertices: number, rows: number): Uint8Array {
  return Buffer.from(format === 'dimacs' ? `p sp ${vertices} ${rows}\n` : '');
}

/** The batch's keys must all be integers. */
export function formatEdgeRows(
  format: EdgeFormat,
  { count, ends, weights }: EdgeBatch,
  buffer: Uint8Array,
): Uint8Array {
  const text = new TextBuffer(buffer);
  const tag = Buffer.from(format === 'dimacs' ? 'a ' : '');
  for (let edge = 0; edge < count; edge++) {
    text.reserve(4 * LONGEST_NUMBER);
    text.raw(tag);
    text.number(ends[2 * edge]);
    text.byte(SPACE);
    text.number(ends[2 * edge + 1]);
    text.byte(SPACE);
    text.number(weights[edge]);
    text.byte(LF);
  }
  return text.bytes.subarray(0, text.length);
}
