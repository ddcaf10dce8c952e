/** The results of searches as one table, for the formats that the workers do not write. */
import type { Position, VertexIds } from '@eic/core';
import type { ByteWriter } from '@eic/io';
import type { TableFormat } from '../tables/columns.js';
import { TableWriter } from '../tables/table-writer.js';
import { onlyReached } from './result-rows.js';
import type { ResultRows } from './result-rows.js';

export interface ResultWriter {
  /** `source` is for the rows that have no nearest of their own. */
  write(rows: ResultRows, source: Position): Promise<void>;
  end(): Promise<void>;
}

export async function openResultTable(
  writer: ByteWriter,
  ids: VertexIds,
  { format, withSource, reachedOnly }: { format: TableFormat; withSource: boolean; reachedOnly?: boolean },
): Promise<ResultWriter> {
  const columns = [
    { name: 'source', labels: ids },
    { name: 'vertex', labels: ids },
    { name: 'distance' },
    { name: 'parent', labels: ids },
  ];
  const first = withSource ? 0 : 1;
  const table = await TableWriter.open(writer, format, columns.slice(first));
  return {
    write(rows, source) {
      const { positions, distances, parents, sources } = reachedOnly ? onlyReached(rows) : rows;
      return table.write(positions.length, [sources ?? source, positions, distances, parents].slice(first));
    },
    end: () => table.end(),
  };
}
