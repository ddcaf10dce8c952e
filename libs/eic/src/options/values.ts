/** The kinds of value that an option can take. One check serves the command line and the library. */
import { isDecay } from '@eic/analysis';
import type { Decay } from '@eic/analysis';
import { parseCondition, parseDirectionValues } from '@eic/readers';

export interface ValueKind<T = unknown> {
  /** As the published declarations spell it. */
  readonly type: string;
  /** Completes "must be …" and "Give …". */
  readonly wanted: string;
  /** In its place, where the command line takes another form. */
  readonly wantedAsText?: string;
  readonly accepts: (value: unknown) => value is T;
  /** Reads a flag's argument, and leaves the judging to `accepts`. Default: the text itself. */
  readonly parse?: (text: string) => unknown;
  readonly choices?: readonly string[];
}

export function valueKind<T>(
  type: string,
  wanted: string,
  accepts: (value: unknown) => boolean,
  more: Pick<ValueKind, 'parse' | 'wantedAsText' | 'choices'> = {},
): ValueKind<T> {
  return { type, wanted, accepts: accepts as ValueKind<T>['accepts'], ...more };
}

function numberKind(
  wanted: string,
  holds: (value: number) => boolean,
  parse: (text: string) => number = Number,
): ValueKind<number> {
  return valueKind('number', wanted, (value) => typeof value === 'number' && holds(value), { parse });
}

/** NaN unless it is finite and has no sign. */
function parseDecimal(text: string): number {
  return /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number(text) < Infinity ? Number(text) : NaN;
}

/** As in `256M` or `1.5G`. */
function parseSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/i.exec(text) ?? [];
  return Math.floor(Number(amount) * 1024 ** ' kmgt'.indexOf(unit?.toLowerCase() || ' '));
}

function splitNames(text: string): string[] {
  return text.split(',').map((name) => name.trim());
}

export function wholeNumber(min: number, max: number = Number.MAX_SAFE_INTEGER): ValueKind<number> {
  return numberKind(
    `a whole number from ${min} ${max === Number.MAX_SAFE_INTEGER ? 'up' : `to ${max}`}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
    (text) => (/^\d+$/.test(text) ? Number(text) : NaN),
  );
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueKind<NoInfer<Choice>> {
  const type = choices.map((choice) => `'${choice}'`).join(' | ');
  return valueKind(type, `one of ${choices.join(' ')}`, (value) => choices.includes(value as Choice), {
    choices,
  });
}

/** The command line has commas between them. */
export function someOf<const Choice extends string>(
  choices: readonly Choice[],
): ValueKind<NoInfer<Choice>[]> {
  const one = oneOf(choices);
  return valueKind(
    `readonly (${one.type})[]`,
    `an array of names among ${choices.join(' ')}`,
    (value) => Array.isArray(value) && value.every(one.accepts),
    { parse: splitNames, wantedAsText: `names among ${choices.join(', ')}, with commas between them` },
  );
}

export function callback<T>(type: string): ValueKind<T> {
  return valueKind(type, 'a function', (value) => typeof value === 'function');
}

export const SWITCH = valueKind<boolean>('boolean', 'a boolean', (value) => typeof value === 'boolean');

export const TEXT = valueKind<string>('string', 'a string', (value) => typeof value === 'string');

export const NAMES = valueKind<string[]>(
  'readonly string[]',
  'an array of names',
  (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((name) => typeof name === 'string' && name !== ''),
  {
    parse: splitNames,
    wantedAsText: 'names with commas between them',
  },
);

export const NON_NEGATIVE = numberKind('a number that is at least 0', (value) => value >= 0, parseDecimal);

export const POSITIVE = numberKind('a number above 0', (value) => value > 0 && value < Infinity);

export const LIMITS = valueKind<number[]>(
  'readonly number[]',
  'an array of numbers above 0',
  (value) => Array.isArray(value) && value.length > 0 && Array.from(value).every(POSITIVE.accepts),
  {
    parse: (text) => splitNames(text).map(parseDecimal),
    wantedAsText: 'numbers above 0 with commas between them, such as 300,600,900',
  },
);

export const FRACTION = numberKind('a number between 0 and 1', (value) => value > 0 && value < 1);

export const BYTE_SIZE: ValueKind<number> = {
  ...numberKind('at least 1048576 bytes', (value) => value >= 1 << 20, parseSize),
  wantedAsText: 'a size of at least 1M, such as 256M or 4G',
};

export const SKIP_OR_WEIGHT = valueKind<'skip' | number>(
  "'skip' | number",
  '"skip", or a number that is at least 0',
  (value) => value === 'skip' || (NON_NEGATIVE.accepts(value) && value < Infinity),
  { parse: (text) => (text === 'skip' ? text : parseDecimal(text)) },
);

export const QUANTUM_OR_AUTO = valueKind<number | 'auto'>(
  "number | 'auto'",
  'a number above 0, or "auto"',
  (value) => value === 'auto' || POSITIVE.accepts(value),
  { parse: (text) => (text === 'auto' ? text : Number(text)) },
);

export const DELIMITER = valueKind<string>(
  'string',
  'one ASCII character other than a quote',
  (value) => typeof value === 'string' && /^[\t -!#-~]$/.test(value),
  {
    parse: (text) => ({ tab: '\t', '\\t': '\t', space: ' ' })[text] ?? text,
    wantedAsText: 'one ASCII character other than a quote, or "tab" or "space"',
  },
);

export const SIGNAL = valueKind<AbortSignal>(
  'AbortSignal',
  'an AbortSignal',
  (value) => typeof (value as AbortSignal | null)?.aborted === 'boolean',
);

/** The call checks that it is one of eic's own. */
export const GRAPH = valueKind<object>(
  'Graph',
  'an open graph, such as the one that `with` was called on',
  (value) => typeof value === 'object' && value !== null,
);

/** Each id is checked when it is looked up, and a single one stands for a list of one. */
export const VERTEX_IDS = valueKind<Iterable<string | number | bigint>>(
  'Iterable<VertexId>',
  'a list of ids',
  (value) =>
    value === null ||
    ['string', 'number', 'bigint'].includes(typeof value) ||
    Symbol.iterator in Object(value),
);

export const EDGE_ATTRIBUTE = valueKind<unknown>(
  'string | ((attributes: Attributes) => number)',
  'a string or a function',
  (value) => value === null || typeof value === 'string' || typeof value === 'function',
);

export const DIRECTION_VALUES = valueKind<string>(
  'string',
  'a list like forward=F,backward=T,both=B,closed=N, in which each value has one meaning',
  (value) => typeof value === 'string' && parseDirectionValues(value) !== undefined,
);

export const CONDITIONS = valueKind<string[]>(
  'string[]',
  'an array of conditions like COLUMN=A|B or COLUMN!=A|B',
  (value) => Array.isArray(value) && value.every((text) => typeof text === 'string' && parseCondition(text)),
  { parse: (text) => [text], wantedAsText: 'COLUMN=A|B or COLUMN!=A|B' },
);

type Id = string | number | bigint;

/** Each row is checked when it is read. */
export const CHANGES = valueKind<
  | string
  | { readonly href: string; readonly protocol: string }
  | Iterable<readonly [Id, Id, number | 'closed'] | { source: Id; target: Id; weight: number | 'closed' }>
>(
  'FilePath | Iterable<Change>',
  "a table's path, or a list of rows",
  (value) => value instanceof URL || Symbol.iterator in Object(value),
);

export const DECAY = valueKind<Decay>(
  "'linear' | `half:${number}`",
  '"linear", or "half:H" with a distance H above 0, as in half:300',
  isDecay,
);

export const LISTED_VERTICES = valueKind<
  Iterable<
    | string
    | number
    | bigint
    | (({ id: string | number | bigint } | { lat: number; lon: number }) & { label?: string })
  >
>('Iterable<VertexId | ListedVertex | ListedPlace>', VERTEX_IDS.wanted, VERTEX_IDS.accepts);
