/** Ids with quotes inside quotes. The byte scanner finds their records, and fast-csv reads those. */
import { textKey } from '@eic/graph';
import type { EdgeBatch } from '@eic/graph';
import { bytesOf } from '@eic/native';

export interface EscapedId {
  record: { start: number; end: number };
  field: number;
  /** Where the field's bytes start, and where its key belongs in the batch's `ends`. */
  start: number;
  slot: number;
}

/** Writes each id's text over its escaped form, which is longer, and its key into the batch. */
export async function resolveEscapedIds(
  ids: readonly EscapedId[],
  batch: EdgeBatch,
  delimiter?: string,
): Promise<void> {
  const { parseString } = await import('fast-csv');
  const bytes = bytesOf(batch.text);
  const records = ids.map(({ record }) =>
    bytes.toString('utf8', record.start, record.end).replace(/^\ufeff/, ''),
  );
  const rows = (await parseString(records.join(''), { delimiter }).toArray()) as string[][];
  ids.forEach(({ field, start, slot }, index) => {
    batch.ends[slot] = textKey(start, bytes.write(rows[index][field], start));
  });
}
