/** Parses a chunk of rows of one edge each, for every format that has them. */
import { EicError, badInput, counted, option, quote } from '@eic/graph';
import type { EdgeBatch } from '@eic/graph';
import { bufferOf } from '@eic/native';
import { defineJob } from '@eic/parallel';
import { MINUS, SPACE } from '../ascii.js';
import type { ChunkResult, ChunkTask } from '../chunks.js';
import { meetsAll } from '../columns/conventions.js';
import { findWeight } from '../columns/meaning.js';
import { LONGEST_MISSING_ID, isMissingId, isMissingWeight } from '../columns/values.js';
import { BACKWARD, BOTH_WAYS, FORWARD, waysLeftOut, waysOf } from '../columns/ways.js';
import type { DirectionColumn, Ways } from '../columns/ways.js';
import { RowTally, addLargest, countChanging, missingWeight } from '../weight-faults.js';
import { parseAttributes } from './attributes.js';
import { parseDecimal } from './decimal.js';
import { resolveEscapedIds } from './escaped.js';
import type { EscapedId } from './escaped.js';
import { ESCAPED, Fields } from './fields.js';
import { RowKeeper } from './keeper.js';
import type { KeptRows } from './keeper.js';
import type { InputLayout } from './layout.js';
import { HeaderWatch } from './second-header.js';
import { MISSING, WeightReader, idInRange, idKey, textIdKey } from './values.js';
import type { MarksSeen } from './values.js';
import { VectorRowParser } from './vector-rows.js';

export interface RowsResult extends ChunkResult {
  /** Rows that gave no edge, less those that gave two. */
  uneven: number;
  tally: RowTally;
  marks: MarksSeen;
  /** What each edge's row says of its ways, where a column of directions is followed. */
  ways?: Uint8Array;
  kept?: KeptRows;
}

const CLOSED = -2;
const COLON = 0x3a;
const HASH = 0x23;
const LONGEST_PAUSE = 1 << 13;
/** Fewer rows do not repay a call of the kernel. */
const SHORTEST_RUN = 4;

export async function parseRows(task: ChunkTask<InputLayout>): Promise<RowsResult> {
  const parser = new RowParser(task);
  try {
    parser.parse();
  } catch (error) {
    throw error instanceof EicError ? error.at({ line: parser.line }) : error;
  }
  const { escaped, fields, edges, uneven, tally, ways, weights, keeper } = parser;
  tally.duration = weights.duration;
  // Before any other chunk gets its turn on this thread.
  const kept = keeper?.finish();
  if (escaped.length > 0) await resolveEscapedIds(escaped, task.batch);
  return {
    lines: fields.lines,
    edges,
    uneven,
    tally,
    ways: ways?.slice(0, edges),
    marks: weights.seen,
    kept,
  };
}

export const parseRowsJob = defineJob('parse rows', parseRows);

class RowParser {
  edges = 0;
  uneven = 0;
  readonly tally = new RowTally();
  readonly ways?: Uint8Array;
  /** The line, and the byte, at which the current record starts. */
  line = 1;
  private start = 0;
  readonly fields: Fields;
  readonly weights: WeightReader;
  readonly escaped: EscapedId[] = [];
  readonly keeper?: RowKeeper;
  private readonly layout: InputLayout;
  private readonly batch: EdgeBatch;
  private readonly place: string;
  private readonly vectorRows?: VectorRowParser;
  /** After each vain try of the kernel, the next waits for twice as many lines. */
  private pause = 1;
  private nextTry = 0;

  constructor(task: ChunkTask<InputLayout>) {
    const { layout, batch, length } = task;
    this.vectorRows = VectorRowParser.for(task);
    this.keeper = layout.keep && new RowKeeper(layout);
    this.ways = layout.ways && !layout.ways.costs ? new Uint8Array(batch.weights.length) : undefined;
    this.layout = layout;
    this.batch = batch;
    this.place = layout.weightName === undefined ? '' : ` in column ${quote(layout.weightName)}`;
    this.fields = new Fields(batch.text, length, layout.columns + 64, layout);
    this.weights = new WeightReader({
      decimalMark: layout.decimalMark,
      place: this.place,
      allowsMissing: layout.missingWeight !== undefined,
      doubtsPoints: layout.delimiter === ';' && layout.decimalMark === undefined,
    });
  }

  parse(): void {
    const { fields, layout, tally } = this;
    const { bytes, starts } = fields;
    const { columns, from, to, weight: weightField, ways, conditions, relations, missingId } = layout;
    const tag = layout.tag?.charCodeAt(0) ?? 0;
    const headers = layout.ids && new HeaderWatch(layout);
    while (this.nextRecord()) {
      if (relations && fields.count > 1 && bytes[fields.ends[0] - 1] === COLON) fields.dropFirst();
      const usual = fields.count === columns && !fields.marked && !fields.fault && fields.ends[0] > starts[0];
      if (!usual && !this.isRow()) continue;
      if (tag !== 0 && (bytes[starts[0]] !== tag || fields.ends[0] !== starts[0] + 1)) throw this.wrongTag();
      if (headers && fields.integers[from] < 0 && headers.isHeader(fields)) {
        tally.headers++;
        continue;
      }
      this.keeper?.addRow(fields, this.line, this.attributes());
      const before = this.edges;
      if (conditions && !meetsAll(conditions, this.cellAt, tally.met)) {
        tally.unwanted++;
      } else if (missingId && (this.lacksId(from) || this.lacksId(to))) {
        tally.missingEnd++;
      } else if (ways) {
        this.addWays(ways);
      } else {
        const weight = this.weightIn(weightField);
        if (weight >= 0) this.addEdge(from, to, weight);
        else if (weight === CLOSED) tally.closed++;
      }
      if (this.ways && this.edges === before) this.addLeftOut(this.ways);
      this.uneven += 1 - (this.edges - before);
    }
    tally.doubtfulHeader = headers?.doubtful;
  }

  private readonly cellAt = (column: number): string =>
    this.fields.isEmpty(column) ? '' : this.fields.value(column);

  private attributes(): Map<string, string> | undefined {
    const { fields, layout } = this;
    return layout.attributes && !fields.isEmpty(2)
      ? parseAttributes(this.textFrom(fields.starts[2]))
      : undefined;
  }

  private addEdge(from: number, to: number, weight: number): void {
    this.keeper?.addEdge(from === this.layout.from);
    const { ends, weights } = this.batch;
    const { toPrefix } = this.layout;
    ends[2 * this.edges] = this.id(from, 0);
    ends[2 * this.edges + 1] = toPrefix === undefined ? this.id(to, 1) : this.prefixedId(to, toPrefix);
    weights[this.edges++] = weight;
  }

  /** With a weight for each way, an edge for each that is open. Otherwise one edge, and what the row says of its ways. */
  private addWays({ costs, direction }: Ways): void {
    const { layout, tally } = this;
    const { from, to } = layout;
    const open = direction ? waysOf(this.cellAt, direction) : BOTH_WAYS;
    if (direction && (open === 0 || open === BOTH_WAYS) && this.lengthOf(direction.column) >= 10)
      countChanging(tally, this.cellAt(direction.column));
    const missingBefore = tally.missing;
    const weightOf = (way: number, cost: number): number =>
      (open & way) === 0 || this.closes(cost) ? CLOSED : this.weightIn(costs?.weigh ? cost : layout.weight);
    const forward = costs
      ? weightOf(FORWARD, costs.forward)
      : open === 0
        ? CLOSED
        : this.weightIn(layout.weight);
    const backward = costs ? weightOf(BACKWARD, costs.backward) : CLOSED;
    if (this.ways) this.ways[this.edges] = open;
    if (forward >= 0) this.addEdge(from, to, forward);
    if (backward >= 0) this.addEdge(to, from, backward);
    tally.missing = Math.min(tally.missing, missingBefore + 1);
    if (forward === CLOSED && backward === CLOSED) tally.closed++;
  }

  private addLeftOut(all: Uint8Array): void {
    const { from, to, ways } = this.layout;
    const direction = ways?.direction as DirectionColumn;
    const own = waysLeftOut(this.cellAt(direction.column), direction);
    if (own === undefined || this.fields.isEmpty(from) || this.fields.isEmpty(to)) return;
    all[this.edges] = own;
    this.addEdge(from, to, 0);
  }

  private lengthOf(field: number): number {
    return this.fields.ends[field] - this.fields.starts[field];
  }

  /** Whether a cost closes its way. One that is the weight is held against `closedWeight` later, like any weight. */
  private closes(field: number): boolean {
    const { fields, layout } = this;
    if (fields.isEmpty(field)) return false;
    if (fields.bytes[fields.starts[field]] === MINUS)
      return Number(fields.text(field).replace(',', '.')) < 0 || /^-inf/i.test(fields.text(field));
    if (layout.ways?.costs?.weigh) return false;
    const cost = parseDecimal(fields.bytes, fields.starts[field], fields.ends[field]);
    if (layout.closedWeight !== undefined) return cost >= layout.closedWeight || this.isInfinite(field);
    addLargest(this.tally.costs, cost);
    return false;
  }

  private isInfinite(field: number): boolean {
    return this.lengthOf(field) <= 9 && /^\+?inf(inity)?$/i.test(this.cellAt(field));
  }

  private lacksId(field: number): boolean {
    const { fields } = this;
    if (fields.isEmpty(field)) return true;
    const isShortText =
      fields.integers[field] < 0 && fields.ends[field] - fields.starts[field] <= LONGEST_MISSING_ID;
    return isShortText && isMissingId(fields.text(field));
  }

  /** With the user's choice for a missing weight. MISSING if the edge is to be left out for that, or else CLOSED. */
  private weightIn(field?: number): number {
    if (field === undefined) return 1;
    const { missingWeight: choice, closedWeight } = this.layout;
    if (closedWeight !== undefined && this.fields.integers[field] < 0 && this.isInfinite(field))
      return CLOSED;
    const weight = this.weight(field);
    if (weight !== MISSING) return weight;
    if (choice === undefined) throw this.withoutWeight(field);
    this.tally.missing++;
    return choice === 'skip' ? MISSING : choice;
  }

  /** Goes on to the next record that the kernel does not take. False at the end. */
  private nextRecord(): boolean {
    const { fields, vectorRows } = this;
    if (vectorRows && fields.lines >= this.nextTry) {
      const before = this.edges;
      this.edges = vectorRows.read(fields, before, this.layout.attributes ? 0 : this.weights.settledMark);
      this.tally.vectorRows += this.edges - before;
      this.pause = this.edges - before >= SHORTEST_RUN ? 1 : Math.min(2 * this.pause, LONGEST_PAUSE);
      this.nextTry = fields.lines + this.pause;
    }
    this.line = fields.lines + 1;
    this.start = fields.at;
    return fields.next();
  }

  /** False for a comment or a blank row. Throws for a record that is neither that nor a row. */
  private isRow(): boolean {
    const { fields, layout } = this;
    if (fields.marked) {
      if (layout.doubtfulComments && this.couldBeRow()) throw this.doubtfulComment();
      return false;
    }
    if (fields.fault) {
      const reason =
        fields.fault === 'unclosed' ? 'a quote is never closed' : 'a field goes on after its closing quote';
      throw badInput(reason, { hint: 'Inside a quoted field, write each quote twice.' });
    }
    let filled = fields.count;
    while (filled > 0 && filled < fields.starts.length && fields.isEmpty(filled - 1)) filled--;
    if (filled === 0) return false;
    if (layout.tag !== undefined && fields.text(0) !== layout.tag) throw this.wrongTag();

    const { columns, from, to, weight, openEnded, delimiter } = layout;
    const endsInRemark =
      delimiter === undefined && filled > columns && fields.bytes[fields.starts[columns]] === HASH;
    const lacksOnlyWeight = fields.count === weight && weight === columns - 1 && weight > Math.max(from, to);
    if (fields.count >= columns ? filled <= columns || openEnded || endsInRemark : lacksOnlyWeight)
      return true;
    const quoting =
      filled > columns && !layout.range ? ' A field that holds the delimiter needs quotes.' : '';
    throw badInput(
      `found ${counted(fields.count, 'field')}, expected ${columns}: ${quote(this.textFrom(this.start))}`,
      {
        hint: `Correct or remove the row.${quoting}`,
      },
    );
  }

  private couldBeRow(): boolean {
    const { count, bytes, starts, ends } = this.fields;
    const { columns, weight } = this.layout;
    if (count !== columns || ends[0] === starts[0] + 1 || bytes[starts[0] + 1] <= SPACE) return false;
    return weight === undefined || !Number.isNaN(parseDecimal(bytes, starts[weight], ends[weight]));
  }

  private id(field: number, side: number): number {
    const { fields } = this;
    const { range } = this.layout;
    if (range) return idInRange(fields, field, range);
    if (fields.integers[field] !== ESCAPED) return idKey(fields, field);
    const slot = 2 * this.edges + side;
    this.escaped.push({ start: fields.starts[field], end: fields.ends[field], line: this.line, slot });
    // The key is filled in once the chunk is parsed.
    return 0;
  }

  /** The prefix takes the place of the blank before the id. */
  private prefixedId(field: number, prefix: string): number {
    const { bytes, starts, ends } = this.fields;
    idKey(this.fields, field);
    bytes[starts[field] - 1] = prefix.charCodeAt(0);
    return textIdKey(starts[field] - 1, ends[field] - starts[field] + 1);
  }

  private weight(field: number): number {
    const { fields, layout } = this;
    if (fields.isEmpty(field)) return layout.weightOptional ? 1 : MISSING;
    if (fields.integers[field] < 0) {
      if (layout.attributes) return this.weightInAttributes(field, layout.attributes.key);
      if (layout.weightOptional && /^[a-z]/i.test(fields.text(field)) && !isMissingWeight(fields.text(field)))
        return 1;
    }
    return this.weights.fromField(fields, field);
  }

  private weightInAttributes(field: number, key?: string): number {
    const text = this.textFrom(this.fields.starts[field]);
    const attributes = parseAttributes(text);
    if (!attributes) throw badInput(`found ${quote(text)}, expected a dictionary of attributes`);
    if (key === undefined) {
      const names = [...attributes.keys()];
      const late = findWeight(names);
      if (late === undefined) return 1;
      throw badInput(`this edge has a ${quote(names[late])}, and the first ones have none`, {
        hint: `Name it with ${option('weight')} and give ${option('missingWeight')}, or use ${option('unweighted')}.`,
      });
    }
    const value = Buffer.from(attributes.get(key) ?? '');
    return value.length === 0 ? MISSING : this.weights.fromBytes(value, 0, value.length, this.line);
  }

  private textFrom(start: number): string {
    return bufferOf(this.fields.bytes).toString('utf8', start, this.fields.at).trim();
  }

  private withoutWeight(field?: number): EicError {
    const { layout, fields } = this;
    // A row that lacks an id as well, such as a total, should not be blamed on its weight.
    for (const end of [layout.from, layout.to]) idKey(fields, end);
    const costs = layout.ways?.costs;
    return missingWeight(
      costs && field === costs.backward ? ` in column ${quote(costs.names[1])}` : this.place,
    );
  }

  private wrongTag(): EicError {
    return badInput(
      `found ${quote(this.textFrom(this.start))}, expected a line that starts with "${this.layout.tag}"`,
      {
        hint: 'Correct or remove the line.',
      },
    );
  }

  private doubtfulComment(): EicError {
    const text = this.textFrom(this.start);
    return badInput(`${quote(text)} could be a comment or an edge`, {
      hint: `Use ${option('comments', text[0])} if such lines are comments, or ${option('comments', '')} if they are edges.`,
    });
  }
}
