/** Rows of one edge each, for every format that has them. A layout says where the parts are. */
import { EicError, LONGEST_ID, MOST_ID_DIGITS, badInput, counted, quote, textKey } from '@eic/graph';
import type { EdgeBatch } from '@eic/graph';
import { defineJob } from '@eic/parallel';
import { ZERO } from '../ascii.js';
import { parseBlocks } from '../blocks.js';
import type { BlockResult, BlockTask } from '../blocks.js';
import type { Reading } from '../format.js';
import { parseDecimal } from './decimal.js';
import { Fields, NOT_INTEGER } from './fields.js';

export interface RowLayout {
  /** Characters that start a comment line. */
  comments: string;
  /** A letter that is the first field of every row. */
  tag?: string;
  columns: number;
  from: number;
  to: number;
  /** Without it, every weight is 1. */
  weight?: number;
  /** The ids must be these integers. */
  range?: { first: number; count: number };
}

/** Reads the rest of the input as rows, and returns how many there were. */
export async function readRows(reading: Reading, layout: RowLayout): Promise<number> {
  let rows = 0;
  await parseBlocks(reading, parseRowsJob, layout, (batch) => {
    rows += batch.count;
    reading.sink.addEdges(batch);
  });
  return rows;
}

export const parseRowsJob = defineJob(
  'parse rows',
  ({ layout, batch, length }: BlockTask<RowLayout>): BlockResult => {
    const parser = new RowParser(layout, batch);
    try {
      parser.parse(length);
    } catch (error) {
      throw error instanceof EicError ? error.at({ line: parser.lines }) : error;
    }
    return { lines: parser.lines, edges: parser.edges };
  },
);

class RowParser {
  lines = 0;
  edges = 0;
  private readonly fields: Fields;
  private readonly isComment = new Uint8Array(256);

  constructor(
    private readonly layout: RowLayout,
    private readonly batch: EdgeBatch,
  ) {
    this.fields = new Fields(batch.text, layout.columns + 1);
    for (const mark of layout.comments) this.isComment[mark.charCodeAt(0)] = 1;
  }

  parse(length: number): void {
    const { fields, isComment } = this;
    const { bytes, starts } = fields;
    const { columns, from, to, weight } = this.layout;
    const tag = this.layout.tag?.charCodeAt(0) ?? 0;
    const { ends, weights } = this.batch;
    while (fields.at < length) {
      this.lines++;
      fields.readSpaced();
      if (fields.count === 0 || isComment[bytes[starts[0]]]) continue;
      if (tag !== 0 && (bytes[starts[0]] !== tag || fields.ends[0] !== starts[0] + 1)) {
        throw badInput(
          `a line starts with ${quote(fields.text(0))}, where "${this.layout.tag}" was expected`,
        );
      }
      if (fields.count !== columns)
        throw badInput(`found ${counted(fields.count, 'field')}, expected ${columns}`);
      ends[2 * this.edges] = this.idKey(from);
      ends[2 * this.edges + 1] = this.idKey(to);
      weights[this.edges++] = weight === undefined ? 1 : this.weight(weight);
    }
  }

  private idKey(field: number): number {
    const { bytes, starts, ends, integers } = this.fields;
    const { range } = this.layout;
    const value = integers[field];
    const length = ends[field] - starts[field];
    if (range) {
      if (value >= range.first && value < range.first + range.count) return value;
      const last = range.first + range.count - 1;
      throw badInput(
        `the vertex ${quote(this.fields.text(field))} is not one of the declared ${range.first} to ${last}`,
      );
    }
    if (value !== NOT_INTEGER && length <= MOST_ID_DIGITS && (length === 1 || bytes[starts[field]] !== ZERO))
      return value;
    if (length > LONGEST_ID) throw new EicError('LIMIT_EXCEEDED', `an id is longer than ${LONGEST_ID} bytes`);
    return textKey(starts[field], length);
  }

  private weight(field: number): number {
    const { bytes, starts, ends, integers } = this.fields;
    if (integers[field] !== NOT_INTEGER && ends[field] - starts[field] <= MOST_ID_DIGITS)
      return integers[field];
    const weight = parseDecimal(bytes, starts[field], ends[field]);
    if (weight >= 0 && weight < Infinity) return weight;
    const fault =
      weight < 0 ? 'is negative' : weight > 0 ? 'is too large for a float64' : 'is not a finite number';
    throw badInput(`the weight ${quote(this.fields.text(field))} ${fault}`, {
      hint: 'Weights must be finite and at least 0.',
    });
  }
}
