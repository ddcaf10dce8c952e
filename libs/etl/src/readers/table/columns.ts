/** Decides which columns hold an edge's ends and its weight, and says so. */
import { badInput, badUsage, option, quote } from '@eic/core';
import type { EicError } from '@eic/core';
import { findEnds, findNamed, findWeight, plainName } from '../names.js';
import type { Role } from '../names.js';
import type { ReadOptions } from '../options.js';
import { parseAttributes } from '../rows/attributes.js';
import type { InputLayout } from '../rows/layout.js';
import type { Preamble } from './preamble.js';
import { isInteger, isNumericColumn } from './sample.js';

export type Columns = Pick<
  InputLayout,
  'columns' | 'openEnded' | 'from' | 'to' | 'weight' | 'weightName' | 'attributes'
>;

/** Columns of numbers that are surely no lengths. */
const NOT_WEIGHTS = /^(|index|unnamed.*|row|type|label|class|kind|group|layer|year|date|timestamp|directed)$/;
const END_WORDS = {
  from: /\b(from|source|src|origin|start)\b/,
  to: /\b(to|target|dst|dest|destination|end)\b/,
};

export function chooseColumns(table: Preamble, options: ReadOptions): Columns {
  const { header, data, width } = table;
  const names = header?.cells ?? [];
  const hasDictionary = !header && width === 3 && data.some(({ cells }) => parseAttributes(cells[2] ?? ''));
  const given = (role: Role): number | undefined => givenColumn(role, options[role], table);
  const givenWeight = hasDictionary ? 2 : given('weight');
  // A column without a name under a header is a row number, and one without content is a trailing delimiter.
  const used = Array.from({ length: width }, (_, column) => column).filter((column) =>
    header ? names[column] !== '' : column < 2 || data.some(({ cells }) => cells[column]),
  );

  const known = findEnds(names) ?? endsByWord(names);
  let from = given('from') ?? known?.from;
  let to = given('to') ?? known?.to;
  let named = findWeight(names.map((name, column) => (column === from || column === to ? '' : name)));
  if (from === undefined || to === undefined) {
    const isClear = used.length <= 3 || (!header && (givenWeight !== undefined || options.unweighted));
    const free = used.filter(
      (column) => ![from, to, givenWeight ?? (used.length > 2 ? named : undefined)].includes(column),
    );
    from ??= free.shift();
    to ??= free.shift();
    if (!isClear || from === undefined || to === undefined)
      throw unclear('which columns hold the edges', table);
  }
  if (named === from || named === to) {
    // In "v,w" the letter names a vertex. In "target,weight" an end is missing.
    if (plainName(names[named]) !== 'w' && !options.unweighted)
      throw unclear('which columns hold the edges', table);
    named = undefined;
  }
  if (from === to)
    throw badUsage(
      `both ends of an edge would be column ${from + 1}`,
      `Give ${option('from')} and ${option('to')} different columns.`,
    );

  // A trailing delimiter may be missing from some rows, unless it stands for an empty weight.
  const columns = Math.max(from, to, givenWeight ?? 0, ...used) + 1;
  if (hasDictionary) return { columns, from, to, ...dictionaryWeight(table, options) };
  const rest = used.filter((column) => column !== from && column !== to);
  const weight = options.unweighted ? undefined : (givenWeight ?? named ?? unnamedWeight(rest, table));
  return { columns, from, to, weight, weightName: weight === undefined ? undefined : names[weight] };
}

/** The line that states the choice. */
export function describeColumns(
  { from, to, weight, weightName, attributes }: Columns,
  { header }: Preamble,
): string {
  const name = (column: number): string => (header ? quote(header.cells[column]) : `column ${column + 1}`);
  const ends = `edges run from ${name(from)} to ${name(to)}`;
  const unweighted = weight === undefined || (attributes && weightName === undefined);
  const weights = unweighted ? '' : `, weighted by ${attributes ? quote(weightName ?? '') : name(weight)}`;
  return `${header ? 'by the header, ' : 'with no header, '}${ends}${weights}`;
}

function givenColumn(
  role: Role,
  wanted: string | undefined,
  { header, width }: Preamble,
): number | undefined {
  if (wanted === undefined) return undefined;
  const position =
    isInteger(wanted) && Number(wanted) >= 1 && Number(wanted) <= width ? Number(wanted) - 1 : undefined;
  const column = position ?? findNamed(header?.cells ?? [], wanted);
  if (column !== undefined) return column;
  const hint = header
    ? `The columns are ${listed(header.cells)}.`
    : `There is no header; give a position from 1 to ${width}.`;
  throw badUsage(`${option(role)} ${quote(wanted)} is no column`, hint);
}

/** As in `from_station` and `to_station`, if only one column of each kind is there. */
function endsByWord(names: readonly string[]): { from: number; to: number } | undefined {
  const [from, to] = Object.values(END_WORDS).map((word) =>
    names.flatMap((name, column) =>
      word.test(plainName(name)) && !/\b(time|date)\b/.test(plainName(name)) ? [column] : [],
    ),
  );
  return from.length === 1 && to.length === 1 && from[0] !== to[0] ? { from: from[0], to: to[0] } : undefined;
}

/** A third column is the weight. Among more, none is picked by chance. */
function unnamedWeight(rest: readonly number[], table: Preamble): number | undefined {
  const { header, data } = table;
  const numeric = rest.filter(
    (column) => isNumericColumn(data, column) && !NOT_WEIGHTS.test(plainName(header?.cells[column] ?? 'x')),
  );
  if (rest.length === 1 && (!header || numeric.length === 1)) return rest[0];
  if (numeric.length === 0) return undefined;
  throw unclear('which column is the weight', table);
}

function dictionaryWeight({ data }: Preamble, { weight: wanted }: ReadOptions): Partial<Columns> {
  const keys = [
    ...new Set(data.flatMap(({ cells }) => [...(parseAttributes(cells[2] ?? '')?.keys() ?? [])])),
  ];
  const index = wanted === undefined ? findWeight(keys) : findNamed(keys, wanted);
  const key = index === undefined ? wanted : keys[index];
  return { openEnded: true, weight: 2, weightName: key, attributes: { key } };
}

function unclear(question: string, { header, data, width }: Preamble): EicError {
  const found = header
    ? `the columns are ${listed(header.cells)}`
    : `the rows have ${width} fields and no header`;
  return badInput(`it is not clear ${question}: ${found}`, {
    line: (header ?? data[0])?.line,
    hint: `Choose with ${option('from')}, ${option('to')} and ${option('weight')} (or ${option('unweighted')}), by name or by position.`,
  });
}

function listed(names: readonly string[]): string {
  return names.slice(0, 24).map(quote).join(', ') + (names.length > 24 ? ', …' : '');
}
