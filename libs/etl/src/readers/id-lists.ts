/** Files of ids or of pairs: plain, or the `.ss` and `.p2p` of the 9th DIMACS Challenge. */
import { badInput, counted, quote } from '@eic/core';
import { readInput } from '@eic/io';
import { readLines } from './list-lines.js';
import type { ListLine } from './list-lines.js';

export interface IdList {
  /** For messages. */
  file: string;
  /** A pair takes two in a row. */
  ids: string[];
  /** The line of each id. */
  lines: number[];
}

interface ListKind {
  /** What one line holds. */
  entry: string;
  /** As in `p aux sp ss 3`. */
  problem: string;
  /** A DIMACS line, as messages show it. */
  sample: readonly string[];
  split: (line: ListLine) => string[];
}

/** One more than any line may have: enough to refuse a huge line without splitting all of it. */
const MAX_FIELDS = 6;

const IDS: ListKind = { entry: 'id', problem: 'ss', sample: ['s', 'ID'], split: ({ text }) => [text] };
const PAIRS: ListKind = { entry: 'pair', problem: 'p2p', sample: ['q', 'FROM', 'TO'], split: splitPair };

export function readIds(path: string): Promise<IdList> {
  return readList(path, IDS);
}

export function readPairs(path: string): Promise<IdList> {
  return readList(path, PAIRS);
}

function readList(path: string, kind: ListKind): Promise<IdList> {
  return readInput(path, async ({ name, bytes }) => {
    const all = await readLines(bytes);
    // Only the problem line makes a file DIMACS: elsewhere "c" and "s 1" are ids like any other.
    const [first, ...rest] = all.filter(({ text }) => !/^\s*c(\s|$)/.test(text));
    const isDimacs = first !== undefined && /^\s*p\s+aux(\s|$)/.test(first.text);
    const lines = isDimacs ? rest : all;
    const entries = isDimacs ? dimacsEntries(first, rest, kind) : all.map(kind.split);
    if (entries.length === 0) {
      throw badInput(`it lists no ${kind.entry}`, { hint: `Give one ${kind.entry} a line.` });
    }
    return {
      file: name,
      ids: entries.flat(),
      lines: entries.flatMap((ids, index) => ids.map(() => lines[index].number)),
    };
  });
}

function dimacsEntries(
  header: ListLine,
  lines: readonly ListLine[],
  { entry, problem, sample }: ListKind,
): string[][] {
  const [, count] = new RegExp(`^p aux sp ${problem} (\\d+)$`).exec(words(header.text).join(' ')) ?? [];
  if (count === undefined) throw unexpected(header, `"p aux sp ${problem} COUNT"`);
  const entries = lines.map((line) => {
    const fields = words(line.text);
    if (fields[0] !== sample[0] || fields.length !== sample.length)
      throw unexpected(line, `"${sample.join(' ')}"`);
    return fields.slice(1);
  });
  if (entries.length === Number(count)) return entries;
  throw badInput(`it announces ${counted(Number(count), entry)}, but the file has ${entries.length}`, {
    line: header.number,
    hint: 'Check that the file is whole, or correct the count.',
  });
}

function splitPair(line: ListLine): string[] {
  const separator = ['\t', ','].find((character) => line.text.trim().includes(character));
  const fields = separator ? line.text.split(separator, MAX_FIELDS) : words(line.text);
  if (fields.length === 2 && fields.every((field) => field.trim() !== '')) return fields;
  throw unexpected(line, 'two ids', 'Put a tab between ids that contain blanks or commas.');
}

function words(text: string): string[] {
  return text.trim().split(/\s+/, MAX_FIELDS);
}

function unexpected({ text, number }: ListLine, expected: string, hint?: string): Error {
  return badInput(`expected ${expected}, but found ${quote(text)}`, { line: number, hint });
}
