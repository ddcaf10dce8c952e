/**
 * A table of vertices or a list as rows of text, whatever holds it. Edges come from the same openers, samples and
 * preamble, but their rows are parsed on workers.
 */
import type { Observer } from '@eic/graph';
import { checkRest, isFolder, listMembers, readInput, withStored } from '@eic/io';
import type { Input } from '@eic/io';
import { unpackArchive } from '../containers/archive.js';
import { chooseMemberHolding } from '../containers/choose-member.js';
import type { ContainerOptions } from '../containers/choose-member.js';
import { unpackFolder } from '../containers/folder.js';
import { decodeText } from '../decode.js';
import type { Source } from '../format.js';
import { arrow, parquet } from '../formats/typed-tables.js';
import { detectZippedFormat } from '../formats/zipped.js';
import { jsonKind } from '../json/recognize.js';
import { Lines } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { withParquet } from '../parquet/table.js';
import type { Fields } from '../rows/fields.js';
import { forEachRecord } from '../rows/records.js';
import type { TypedTable } from '../typed/table.js';
import { cellsOf } from '../typed/slice-edges.js';
import { cellText } from '../typed/values.js';
import { HOLDINGS } from './holdings.js';
import type { Holding } from './holdings.js';
import { readJsonTable } from './json-table.js';
import { withPoints } from './points.js';
import { SAMPLE_ROWS, takeSample } from './take-sample.js';
import type { Table } from './text-rows.js';

export type { Table };

type Setting = Pick<Source, 'options' | 'notice'>;

/** Unpacks and decodes. Text is given as lines, since it need not be a table: `textTable` makes it one. */
export function withContent<T>(
  from: string | Input,
  holding: Holding,
  { onNotice, tempDir, encoding, decimalMark, crs }: ReadOptions & Observer,
  use: (content: Table | Lines, source: Source) => Promise<T>,
): Promise<T> {
  // The other options are about the graph's own file.
  const options = { tempDir, encoding, decimalMark, crs };
  const choose: ContainerOptions['choose'] = (_, members) => [chooseMemberHolding(members, holding)];
  const unpack = (outer: Input): Promise<T> =>
    unpackArchive(outer, { ...options, onNotice, choose }, async (input) => {
      const source = { input, options, notice: (text: string) => onNotice?.(`in ${input.name}, ${text}`) };
      const result = await open(source, holding, (content) => use(content, source));
      await checkRest(input);
      return result;
    });
  if (typeof from !== 'string') return unpack(from);
  return isFolder(from) ? unpackFolder(from, { onNotice, choose }, unpack) : readInput(from, unpack);
}

async function open<T>(
  source: Source,
  holding: Holding,
  use: (content: Table | Lines) => Promise<T>,
): Promise<T> {
  const { input, options, notice } = source;
  const useTyped = async (typed: TypedTable): Promise<T> => use(await typedTable(typed, holding, source));
  const start = await new Lines(input.bytes).head('');
  if (input.parts ?? parquet.recognizes(start)) return withParquet(source, useTyped);
  if (arrow.recognizes(start)) return (await import('../arrow/table.js')).withArrow(source, useTyped);
  if ((await detectZippedFormat(start.bytes, input.stored)) !== 'xlsx')
    return use(new Lines(await decodeText(input.bytes, options.encoding, notice)));
  const { openSheet } = await import('../xlsx/open.js');
  return withStored(input, options.tempDir, async (file) => {
    const lines = await openSheet(source, await listMembers('zip', file), holding);
    return use(
      await delimitedTable(lines, holding, { notice, options: { ...options, delimiter: ',', comments: '' } }),
    );
  });
}

export async function textTable(lines: Lines, holding: Holding, source: Setting): Promise<Table> {
  const head = await lines.head('');
  // The edges' test passes over an array of plain values, and one of arrays that is written on several lines.
  const isJson =
    jsonKind(head) ?? /^\s*\[\s*("[^"\n]*"|-?[\d.]+)\s*[,\]]/.test(Buffer.from(head.bytes).toString());
  if (!isJson) return delimitedTable(lines, holding, source);
  const { names, rows, geometry } = await readJsonTable(lines.bytes, HOLDINGS[holding]);
  const table: Table = {
    names,
    top: names
      ? []
      : rows.slice(0, 200).map((cells, at) => ({ line: at + 1, lastLine: at + 1, cells, marked: false })),
    forEachRow: (take) => Promise.resolve(rows.forEach((cells, at) => take(cells, at + 1))),
  };
  return withPoints(table, { holding, sample: rows.slice(0, SAMPLE_ROWS), declared: geometry }, source);
}

async function delimitedTable(lines: Lines, holding: Holding, source: Setting): Promise<Table> {
  const { rows, delimiter, comments } = await takeSample(lines, source.options);
  const table: Table = {
    top: rows,
    delimiter,
    forEachRow(take, width) {
      const isRow = (fields: Fields): boolean =>
        delimiter !== undefined && fields.count === width && !fields.fault && /^.\S/.test(fields.text(0));
      return forEachRecord(lines, { delimiter, comments, isRow }, (fields, line) => {
        const cells: string[] = [];
        for (let field = 0; field < fields.count; field++) cells.push(fields.value(field));
        take(cells, line);
      });
    },
  };
  return withPoints(table, { holding, sample: rows.map(({ cells }) => cells) }, source);
}

async function typedTable(typed: TypedTable, holding: Holding, source: Setting): Promise<Table> {
  let line = 0;
  const table: Table = {
    names: typed.names,
    top: [],
    forEachRow: (take) =>
      typed.forEachSlice([...typed.names.keys()], ({ columns, rows }) => {
        for (let row = 0; row < rows; row++)
          take(
            columns.map((values) => cellText(values?.[row])),
            ++line,
          );
      }),
  };
  const sample = cellsOf(await typed.sample(SAMPLE_ROWS));
  return withPoints(table, { holding, sample, declared: typed.geometries.at(0) }, source);
}
