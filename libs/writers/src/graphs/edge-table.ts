/** Edges as a table of source, target and weight. */
import type { VertexIds } from '@eic/core';
import type { ByteWriter } from '@eic/io';
import type { TableFormat } from '../tables/columns.js';
import { TableWriter } from '../tables/table-writer.js';
import type { EdgeRows } from './edge-rows.js';

export interface EdgeTable {
  write(rows: EdgeRows): Promise<void>;
  end(): Promise<void>;
}

export async function openEdgeTable(
  writer: ByteWriter,
  format: TableFormat,
  { ids, integers }: { ids: VertexIds; integers?: boolean },
): Promise<EdgeTable> {
  const table = await TableWriter.open(writer, format, [
    { name: 'source', labels: ids },
    { name: 'target', labels: ids },
    { name: 'weight', integers },
  ]);
  return {
    write({ count, ends, weights }) {
      const [sources, targets] = [0, 1].map((side) =>
        new Int32Array(count).map((_, edge) => ends[2 * edge + side]),
      );
      return table.write(count, [sources, targets, weights]);
    },
    end: () => table.end(),
  };
}
