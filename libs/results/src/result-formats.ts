/** The forms that a result can take: what each cannot hold, and what comes before its rows. */
import { badUsage, idAt, quote } from '@eic/graph';
import type { VertexIds } from '@eic/graph';
import { extensionOf } from './destination.js';
import { findId, hasBlank } from './id-traits.js';

export const RESULT_FORMATS = ['tsv', 'csv', 'ndjson', 'graphalytics', 'npy', 'none'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];
export type RowFormat = Exclude<ResultFormat, 'none'>;

const BY_EXTENSION: Record<string, ResultFormat | undefined> = {
  '.csv': 'csv',
  '.ndjson': 'ndjson',
  '.jsonl': 'ndjson',
  '.npy': 'npy',
};

export function resultFormatOf(path: string): ResultFormat {
  return BY_EXTENSION[extensionOf(path)] ?? 'tsv';
}

/** Refuses what can be known before the graph is opened. */
export function checkResultOutput(format: ResultFormat, sourceCount: number): void {
  if (format === 'graphalytics' && sourceCount > 1) {
    throw badUsage(
      `graphalytics holds the result of one source, not ${sourceCount}`,
      'Give one source, or use --format tsv.',
    );
  }
}

export function checkResultIds(format: ResultFormat, ids: VertexIds): void {
  const position = format === 'graphalytics' ? findId(ids, hasBlank) : undefined;
  if (position === undefined) return;
  throw badUsage(
    `graphalytics cannot hold the id ${quote(idAt(ids, position))}, as blanks part its fields`,
    'Use --format tsv or csv.',
  );
}

export function resultHeader(format: RowFormat, sourceCount: number, vertexCount: number): Uint8Array {
  const several = sourceCount > 1;
  if (format === 'npy') return npyHeader(several ? `(${sourceCount}, ${vertexCount})` : `(${vertexCount},)`);
  if (format !== 'tsv' && format !== 'csv') return new Uint8Array(0);
  const columns = [...(several ? ['source'] : []), 'vertex', 'distance', 'parent'];
  return Buffer.from(`${columns.join(format === 'csv' ? ',' : '\t')}\n`);
}

const NPY_MAGIC = '\x93NUMPY\x01\x00';
/** A multiple of 64, as NumPy asks, with room for any shape. */
const NPY_HEADER_BYTES = 128;

function npyHeader(shape: string): Uint8Array {
  const header = Buffer.alloc(NPY_HEADER_BYTES, ' ');
  const lengthAt = header.write(NPY_MAGIC, 'latin1');
  const textAt = header.writeUInt16LE(NPY_HEADER_BYTES - lengthAt - 2, lengthAt);
  header.write(`{'descr': '<f8', 'fortran_order': False, 'shape': ${shape}, }`, textAt);
  header.write('\n', NPY_HEADER_BYTES - 1);
  return header;
}
