/** JSON or NDJSON as a table: records, arrays or plain values, or one of the layouts of pandas. It is held whole. */
import { StringDecoder } from 'node:string_decoder';
import { EicError, badInput } from '@eic/graph';
import type { ByteReader } from '@eic/io';
import { isInteger } from '../columns/values.js';
import type { DeclaredGeometry } from '../geometry/declared.js';
import { Tokenizer } from '../json/tokenizer.js';
import { WGS84 } from '../layers/projection.js';
import { MAX_COLUMNS } from './sample.js';

/** Numbers stay text, since a float64 would round long ids. */
type Json = string | boolean | null | Json[] | Members;
interface Members {
  [key: string]: Json | undefined;
}

interface JsonTable {
  names?: string[];
  rows: string[][];
  /** Only for GeoJSON, whose points are given as WKT. */
  geometry?: Pick<DeclaredGeometry, 'name' | 'crs'>;
}

const MAX_BYTES = 128 << 20;
/** The members of these count as the record's own. */
const BAGS = /^(data|attributes|properties|metadata)$/;

const isNested = (value?: Json): value is Json[] | Members => typeof value === 'object' && value !== null;
const isMembers = (value?: Json): value is Members => isNested(value) && !Array.isArray(value);
const textOf = (value?: Json): string => (isNested(value) ? '' : String(value ?? ''));

/** `named` matches the key of the list, in a document that has several. */
export async function readJsonTable(bytes: ByteReader, named: RegExp): Promise<JsonTable> {
  const values = await parse(bytes);
  const [root] = values;
  const isCollection = values.length === 1 && isMembers(root) && root.type === 'FeatureCollection';
  const items = isCollection ? root.features : values.flat();
  if (Array.isArray(items) && items.length > 0 && items.every(isFeature))
    return tableOfFeatures(items, isCollection ? root.crs : undefined);
  return values.length === 1 && isNested(root) ? tableIn(root, named) : tableOf(values);
}

function isFeature(item: Json): item is Members {
  return isMembers(item) && item.type === 'Feature';
}

/** Before RFC 7946, a collection could name its projection in `crs`, and GDAL still writes that. */
function tableOfFeatures(features: readonly Members[], crs?: Json): JsonTable {
  const records = features.map(({ properties, geometry, ...own }) => {
    const given = isMembers(properties) ? properties : {};
    // GeoPandas numbers the features, beside the ids in their properties.
    const second = own.id !== undefined && given.id !== undefined && { 'feature id': own.id };
    return { ...own, ...given, ...second, geometry: pointText(geometry) };
  });
  const code = isMembers(crs) && isMembers(crs.properties) && textOf(crs.properties.name);
  return { ...tableOf(records), geometry: { name: 'geometry', crs: code ? { code } : WGS84 } };
}

/** Any other geometry than a point gives only its type. */
function pointText(geometry?: Json): string {
  const { type, coordinates } = isMembers(geometry) ? geometry : ({} as Members);
  const numbers = Array.isArray(coordinates) ? coordinates.flat() : [];
  if (type !== 'Point' && (type !== 'MultiPoint' || numbers.length > 3)) return textOf(type);
  return numbers.length === 0 ? '' : `POINT (${numbers.map(textOf).join(' ')})`;
}

async function parse(bytes: ByteReader): Promise<Json[]> {
  const { Assembler } = await import('../json/stream-json.js');
  const assembler = new Assembler<Json>();
  const values: Json[] = [];
  const tokenizer = await Tokenizer.start(
    {
      take(tokens) {
        for (const token of tokens) {
          // In JSON, 11.0 is 11.
          if (token.name === 'numberValue') assembler.stringValue(token.value.replace(/\.0+$/, ''));
          else assembler.consume(token);
          if (assembler.done) values.push(assembler.current);
        }
      },
    },
    { manyValues: true },
  );
  const decoder = new StringDecoder('utf8');
  let size = 0;
  for await (const chunk of bytes.chunks()) {
    if ((size += chunk.length) > MAX_BYTES)
      throw new EicError('LIMIT_EXCEEDED', `the JSON is longer than ${MAX_BYTES >> 20} MiB`, {
        hint: 'Save the table as CSV or Parquet.',
      });
    tokenizer.write(decoder.write(chunk));
  }
  tokenizer.write('\n');
  tokenizer.end();
  return values;
}

function tableIn(root: Json[] | Members, named: RegExp): JsonTable {
  if (Array.isArray(root)) return tableOf(root);
  const { columns, data } = root;
  if (Array.isArray(columns) && Array.isArray(data)) return { ...tableOf(data), names: columns.map(textOf) };
  const keys = Object.keys(root);
  const nested = keys.map((key) => root[key]).filter(isNested);
  if (nested.length === 0 && keys.every(isInteger)) return tableOf(keys.map((key) => textOf(root[key])));
  const lists = keys.filter((key) => Array.isArray(root[key]));
  const ofRecords = lists.filter((key) => (root[key] as Json[]).some(isNested));
  const chosen = [
    lists.filter((key) => named.test(key)),
    ofRecords,
    lists.filter((key) => /ids$/i.test(key)),
  ].find(({ length }) => length === 1)?.[0];
  const areColumns =
    nested.length === keys.length &&
    nested.every((column) => Object.keys(column).every(isInteger) && !Object.values(column).some(isNested)) &&
    new Set(nested.map((column) => Object.keys(column).join())).size === 1;
  if (areColumns) {
    const cells = nested.map((column) => Object.values(column).map(textOf));
    return { names: keys, rows: cells[0].map((_, row) => cells.map((column) => column[row])) };
  }
  if (chosen !== undefined) return tableOf(root[chosen] as Json[]);
  if (ofRecords.length > 0 || (lists.length > 0 && nested.length === keys.length))
    throw badInput('it is not clear which list of the JSON is meant', {
      hint: 'Make that list the whole file.',
    });
  // Records under their ids or row numbers, or else a single one.
  return tableOf(
    nested.length === keys.length ? keys.map((key) => ({ '': key, ...(root[key] as Members) })) : [root],
  );
}

function tableOf(items: readonly Json[]): JsonTable {
  if (!items.some(isMembers))
    return { rows: items.map((item) => (Array.isArray(item) ? item.map(textOf) : [textOf(item)])) };
  const columns = new Map<string, number>();
  const fill = (cells: string[], record: Members, isBag = false): string[] => {
    for (const [key, value] of Object.entries(record)) {
      if (isMembers(value) && BAGS.test(key)) fill(cells, value, true);
      if (isNested(value)) continue;
      const column = columns.get(key) ?? columns.size;
      if (columns.set(key, column).size > MAX_COLUMNS)
        throw badInput(`its records have more than ${MAX_COLUMNS} keys`, {
          hint: 'Give them all the same keys.',
        });
      // A record's own member wins over one of its bag.
      if (!isBag || !cells[column]) cells[column] = textOf(value);
    }
    return cells;
  };
  const rows = items.map((item, at) => {
    if (isMembers(item)) return fill([], item);
    throw badInput(`item ${at + 1} is no record, as the others are`, { hint: 'Correct or remove it.' });
  });
  return {
    names: [...columns.keys()],
    rows: rows.map((cells) => Array.from(columns.values(), (column) => cells.at(column) ?? '')),
  };
}
