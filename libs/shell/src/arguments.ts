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

export function properFraction(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Give a number between 0 and 1.');
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
