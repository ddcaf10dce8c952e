import { describeWays, noteOrigin } from '../columns/ways.js';
import type { Reading } from '../format.js';
import type { InputLayout } from '../rows/layout.js';
import { noteUnitWeights } from '../rows/read.js';
import { describeColumns } from './columns.js';
import type { Columns } from './columns.js';
import { noteDoubts } from './doubts.js';
import type { Preamble } from './preamble.js';

/** Says which columns were chosen, and gives them as the parser of rows needs them. */
export function stateColumns(
  reading: Reading,
  table: Preamble,
  columns: Columns,
  delimiter?: string,
): Omit<InputLayout, 'comments'> {
  const { directed } = reading.options;
  reading.origin = {
    columns: describeColumns(columns, table),
    direction: describeWays(columns.ways, directed),
  };
  noteOrigin(reading);
  noteDoubts(reading, table, columns, delimiter);
  if (columns.weight === undefined || (columns.attributes && !columns.weightName)) noteUnitWeights(reading);
  // An undirected graph needs no directions, but it does need the weight of the way back.
  const { costs } = columns.ways;
  const direction = directed ? columns.ways.direction : undefined;
  return { ...columns, ways: (costs ?? direction) && { costs, direction } };
}
