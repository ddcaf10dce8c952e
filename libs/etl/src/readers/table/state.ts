import type { Kept } from '../../kept/kept.js';
import { describeWays, noteOrigin } from '../columns/ways.js';
import type { Reading } from '../format.js';
import type { InputLayout } from '../rows/layout.js';
import { noteUnitWeights } from '../rows/read.js';
import { describeColumns, dictionaryKeys } from './columns.js';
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
  const { kept } = reading;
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
  return {
    ...columns,
    ways: (costs ?? direction) && { costs, direction },
    ...(kept && keptColumns(kept, table, columns, delimiter)),
  };
}

function keptColumns(
  kept: Kept,
  { header, data, width }: Preamble,
  { attributes }: Columns,
  delimiter?: string,
): Partial<InputLayout> {
  // Spreadsheets turn to semicolons just where the comma is the decimal mark.
  if (delimiter === ';' && kept.edgeTable.decimalMarks === '.') kept.edgeTable.decimalMarks = '.,';
  if (!attributes) return { keep: kept.locate(header?.cells, width) };
  const keys = dictionaryKeys(data);
  const columns = kept.locate(keys, 0);
  return {
    keep: columns.map(() => -1),
    attributes: { ...attributes, kept: columns.map((column) => keys[column]) },
  };
}
