/**
 * Lines without columns for their ends. Each is first read as a table's row with two made-up ends, which gives its weight in each
 * direction. The open lines are then joined, and each street gets the share of that weight that its length has.
 */
import { lineMetres } from '@eic/geo';
import { badInput, counted, option, quote } from '@eic/graph';
import type { EdgeBatch, EdgeSink } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import { doubtsAboutColumns, rolesOfColumns } from '../columns/doubts.js';
import { findNamedWeight } from '../columns/meaning.js';
import { describeWays, noteOrigin, waysToRead } from '../columns/ways.js';
import { unlessEnough } from '../enough.js';
import type { Findings } from '../format.js';
import { Kept } from '../kept/kept.js';
import { OpenWays } from '../open-ways.js';
import type { InputLayout } from '../rows/layout.js';
import { Spool } from '../spool.js';
import type { StreetReading } from '../streets/open.js';
import { chooseColumns } from '../table/columns.js';
import { columnsOf } from '../table/sample.js';
import type { Line } from './layer.js';
import { LineCells } from './line-cells.js';
import { LENGTH, LENGTH_QUANTUM, withoutLine } from './line-table.js';
import type { LineTable } from './line-table.js';
import { Network } from './network.js';
import { Pieces } from './pieces.js';

/** Takes the edges of rows whose ends are twice the line's number, and one more. */
class LineWeights implements EdgeSink {
  /** Three for each line: its weight forward and backward, and its length. */
  private values = new Float64Array(0);

  declareRange(): void {}
  declareVertices(): void {}

  add({ number, metres }: Line): void {
    const old = this.values;
    if (3 * number >= old.length) (this.values = new Float64Array(6 * number).fill(Infinity)).set(old);
    this.values[3 * number + 2] = metres;
  }

  addEdges({ count, ends, weights }: EdgeBatch): void {
    for (let edge = 0; edge < count; edge++) {
      const tail = ends[2 * edge];
      this.values[3 * Math.floor(tail / 2) + (tail % 2)] = weights[edge];
    }
  }

  readonly isOpen = (line: number): boolean =>
    Math.min(this.values[3 * line], this.values[3 * line + 1]) < Infinity;

  /** Of a stretch that is so long. Infinity if that direction is closed. */
  shareOf(line: number, direction: 0 | 1, metres: number): number {
    const weight = this.values[3 * line + direction];
    return weight === Infinity ? weight : weight * (metres / this.values[3 * line + 2]);
  }
}

export async function readJoined(reading: StreetReading, table: LineTable): Promise<Findings> {
  if (reading.partOf)
    throw badInput('its lines have no columns for their ends, so it cannot be one of several parts', {
      hint: 'Put all lines in one file, as ogrmerge does, so that they can be joined.',
    });
  const { layout, findings } = chooseLayout(reading, table);
  const spool = new Spool(reading.options.tempDir);
  try {
    const network = new Network(spool);
    const weights = new LineWeights();
    const cells = new LineCells(reading, table.names, spool, layout.ways !== undefined);
    await weighLines(reading, table, layout, weights, (lines) => {
      network.add(lines);
      cells.add(lines);
    });
    await addStreets(reading, network, weights, cells).catch(unlessEnough);
    return findings;
  } finally {
    spool.close();
  }
}

function chooseLayout(
  reading: StreetReading,
  table: LineTable,
): { layout: Omit<InputLayout, 'comments'>; findings: Findings } {
  const { options, notice, streets } = reading;
  const { names } = table;
  const byLength = !options.unweighted && (options.weight === undefined || table.isLengthNamed(options));
  // These have no names, so that no option finds them and no message offers them.
  const from = table.add({ name: '', valueOf: ({ number }) => 2 * number });
  const to = table.add({ name: '', valueOf: ({ number }) => 2 * number + 1 });
  const weight = byLength ? table.add(LENGTH) : options.weight;
  const preamble = table.preamble();
  const columns = withoutLine(() => chooseColumns(preamble, { ...options, from, to, weight }));
  if (byLength) streets.quantum = LENGTH_QUANTUM;

  const measure = byLength
    ? 'their length in metres'
    : `${quote(columns.weightName ?? '')}, shared by length`;
  const origin = {
    columns: `lines are joined where they share a point${options.unweighted ? '' : `, and weighted by ${measure}`}`,
    direction: describeWays(columns.ways, options.directed),
  };
  noteOrigin(reading, origin);
  const own = columnsOf(preamble.data, names.length, preamble.header);
  const rival = byLength && options.weight === undefined ? findNamedWeight(own) : undefined;
  if (rival !== undefined)
    notice(`${quote(names[rival])} could be the weight; ${option('weight')} chooses it`);
  const filters = columns.conditions?.map(({ column }) => column) ?? [];
  for (const doubt of doubtsAboutColumns(own, { ...columns, others: filters }, { ...options, weight }))
    notice(doubt);
  const ways = waysToRead(columns.ways, options);
  return {
    layout: { ...columns, ways, watch: byLength ? undefined : {} },
    findings: {
      origin,
      undirected: !options.directed && !columns.ways.costs && !columns.ways.direction,
      columns: rolesOfColumns(own, columns, filters),
    },
  };
}

async function weighLines(
  reading: StreetReading,
  table: LineTable,
  layout: Omit<InputLayout, 'comments'>,
  weights: LineWeights,
  store: (lines: Line[]) => void,
): Promise<void> {
  const { options, notice } = reading;
  const ways = new OpenWays(weights, options, new Kept({ directed: options.directed }));
  const counts = { drawn: 0, empty: 0 };
  try {
    await table.readRows({ ...reading, sink: ways, kept: undefined }, layout, (slice) => {
      const lines = slice.filter(({ metres }) => metres > 0);
      counts.drawn += lines.length;
      counts.empty += slice.length - lines.length;
      for (const line of lines) weights.add(line);
      store(lines);
      return lines;
    });
    ways.finish(notice);
  } finally {
    ways.close();
  }
  if (counts.drawn === 0)
    throw badInput('none of its features has a line', {
      hint: `If columns name the ends of edges, give them in ${option('from')} and ${option('to')}.`,
    });
  if (counts.empty > 0)
    notice(`${counted(counts.empty, 'feature')} with no line, or one of no length, left out`);
  reading.streets.counts.lines = counts.drawn;
}

async function addStreets(
  { streets, notice }: StreetReading,
  network: Network,
  weights: LineWeights,
  cells: LineCells,
): Promise<void> {
  const pieces = new Pieces();
  const slices = network.cut(weights.isOpen, (line, from, to, points, begin, end) => {
    const metres = lineMetres(points, begin, end);
    cells.set(line, metres);
    streets.add(
      from,
      to,
      weights.shareOf(line, 0, metres),
      weights.shareOf(line, 1, metres),
      points,
      begin,
      end,
    );
    pieces.join(from, to);
  });
  for (const slice of slices) {
    cells.load(slice);
    // A signal is heard only between turns.
    await nextTurn();
  }
  streets.counts.pieces = pieces.count;
  const doubt = pieces.doubt();
  if (doubt) notice(doubt);
  streets.flush();
}
