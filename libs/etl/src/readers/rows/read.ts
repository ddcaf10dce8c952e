import { counted, quote } from '@eic/core';
import { parseBlocks } from '../blocks.js';
import type { Reading } from '../format.js';
import { UNIT_WEIGHTS, missingWeightNotice } from '../weight-faults.js';
import { wholeRecords } from './fields.js';
import type { InputLayout } from './layout.js';
import { parseRowsJob } from './parse.js';
import { unclearMarks } from './values.js';
import type { MarksSeen } from './values.js';

/**
 * Reads rows of one edge each, to the end or up to a line that starts with `stopAt`, and returns how many
 * there were. The user's options about weights are applied here.
 */
export async function readRows(reading: Reading, given: InputLayout, stopAt?: string): Promise<number> {
  const { options, lines, sink } = reading;
  const { missingWeight, decimalMark, unweighted } = options;
  const layout = { ...given, missingWeight, decimalMark, weight: unweighted ? undefined : given.weight };
  const marks: MarksSeen = {};
  let rows = 0;
  let missing = 0;
  let headers = 0;
  await parseBlocks(
    reading,
    parseRowsJob,
    layout,
    (batch, result) => {
      sink.addEdges(batch);
      rows += batch.count + (missingWeight === 'skip' ? result.missing : 0);
      missing += result.missing;
      headers += result.headers;
      for (const kind of ['point', 'comma', 'eitherComma'] as const) {
        const example = result.marks[kind];
        marks[kind] ??= example && { ...example, line: lines.number - 1 + example.line };
      }
    },
    { stopAt, wholeRecords: (bytes) => wholeRecords(bytes, layout) },
  );
  judgeCommas(reading, marks, layout.delimiter);
  if (headers > 0) reading.notice(`${counted(headers, 'repeat')} of the header skipped`);
  if (missing > 0) reading.notice(missingWeightNotice(missing, options));
  return rows;
}

/** States that the file has no weights, unless the user asked for none. */
export function noteUnitWeights(reading: Reading, reason = UNIT_WEIGHTS): void {
  if (!reading.options.unweighted) reading.notice(reason);
}

/** Every comma was read as a decimal comma. That stands only if nothing in the file says otherwise. */
function judgeCommas(reading: Reading, { point, comma, eitherComma }: MarksSeen, delimiter?: string): void {
  const example = comma ?? eitherComma;
  if (!example) return;
  const weight = `the weight ${quote(example.text)}`;
  if (point)
    throw unclearMarks(
      `${weight} has a comma, and ${quote(point.text)} on line ${point.line} a point`,
      example.line,
    );
  // Spreadsheets turn to semicolons just where the comma is the decimal mark.
  if (!comma && delimiter !== ';')
    throw unclearMarks(`the comma in ${weight} could mark decimals or thousands`, example.line);
  reading.notice(`weights have decimal commas, as in ${quote(example.text)}`);
}
