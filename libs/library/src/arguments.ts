/** Callers in plain JavaScript have no compiler to stop them, and a wrong option must not become a wrong answer. */
import { ALGORITHMS } from '@eic/api';
import { badUsage, quote } from '@eic/graph';
import { FORMAT_NAMES } from '@eic/ingest';
import { MOST_THREADS } from '@eic/parallel';
import type { VertexId } from './public.js';

type Rule = [holds: (value: unknown) => boolean, wanted: string];

const atLeast = (least: number) => (value: unknown) => typeof value === 'number' && value >= least;
const oneOf = (values: readonly string[]): Rule => [
  (value) => values.includes(value as string),
  `one of ${values.join(' ')}`,
];
const ofType = (type: string): Rule => [(value) => typeof value === type, `a ${type}`];
const each = (rule: Rule, ...names: string[]): Record<string, Rule> =>
  Object.fromEntries(names.map((name) => [name, rule]));

const RULES: Record<string, Rule> = {
  ...each(ofType('boolean'), 'directed', 'unweighted', 'check', 'stableParents', 'verify'),
  ...each(ofType('string'), 'tempDir', 'from', 'to', 'weight', 'comments', 'encoding'),
  ...each(ofType('function'), 'onProgress', 'onNotice'),
  signal: [(value) => typeof (value as AbortSignal | null)?.aborted === 'boolean', 'an AbortSignal'],
  threads: [
    (value) => Number.isInteger(value) && atLeast(1)(value) && Number(value) <= MOST_THREADS,
    `a whole number from 1 to ${MOST_THREADS}`,
  ],
  memory: [atLeast(1 << 20), 'at least 1048576 bytes'],
  limit: [atLeast(0), 'a number that is at least 0'],
  skipLines: [(value) => Number.isInteger(value) && atLeast(0)(value), 'a whole number'],
  missingWeight: [
    (value) => value === 'skip' || (atLeast(0)(value) && value !== Infinity),
    '"skip" or a weight',
  ],
  delimiter: [
    (value) => typeof value === 'string' && /^[\t -!#-~]$/.test(value),
    'one ASCII character other than a quote',
  ],
  decimalMark: oneOf(['.', ',']),
  format: oneOf(FORMAT_NAMES),
  algorithm: oneOf(ALGORITHMS),
};

export function checkOptions(options: object): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || !Object.hasOwn(RULES, name) || RULES[name][0](value)) continue;
    throw badUsage(`the option ${name} is ${quote(String(value))}, and must be ${RULES[name][1]}`);
  }
}

export function checkPath(path: unknown): string {
  if (typeof path === 'string' && path !== '') return path;
  throw badUsage(`${quote(String(path))} is no path`);
}

export function textOf(id: VertexId): string {
  if (typeof id === 'string') return id;
  if (typeof id === 'bigint' || (Number.isFinite(id) && Math.abs(id) <= Number.MAX_SAFE_INTEGER))
    return String(id);
  throw badUsage(`${quote(String(id))} is no vertex id`, 'Give a string, a bigint, or a number up to 2^53.');
}

/** A string is one id, though it is iterable. */
export function listOf(ids: VertexId | Iterable<VertexId>): string[] {
  return typeof ids === 'object' && ids !== null && Symbol.iterator in ids
    ? Array.from(ids, textOf)
    : [textOf(ids)];
}
