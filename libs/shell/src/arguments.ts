/** Parsers for option values. */
import { InvalidArgumentError } from 'commander';

export function integerIn(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const upTo = most === Number.MAX_SAFE_INTEGER ? 'up' : `to ${most}`;
    throw new InvalidArgumentError(`Give a whole number from ${least} ${upTo}.`);
  };
}

export function nonNegativeNumber(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number that is at least 0.');
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

export function properFraction(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Give a number between 0 and 1.');
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Bytes, as in `256M` or `1.5G`. */
export function byteSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/i.exec(text) ?? [];
  const bytes = Number(amount) * 1024 ** ' kmgt'.indexOf(unit?.toLowerCase() || ' ');
  if (bytes >= 1 << 20) return Math.floor(bytes);
  throw new InvalidArgumentError('Give a size of at least 1M, such as 256M or 4G.');
}

export function skipOrWeight(text: string): 'skip' | number {
  try {
    return text === 'skip' ? text : nonNegativeNumber(text);
  } catch {
    throw new InvalidArgumentError('Give "skip", or a number that is at least 0.');
  }
}

export function delimiter(text: string): string {
  const character = { tab: '\t', '\\t': '\t', space: ' ' }[text] ?? text;
  if (/^[\t -!#-~]$/.test(character)) return character;
  throw new InvalidArgumentError('Give one ASCII character other than a quote, or "tab" or "space".');
}
