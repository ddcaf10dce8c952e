/** The same refusals and notices about weights, whatever the format. */
import { badInput, counted, option, quote } from '@eic/core';
import type { EicError } from '@eic/core';
import type { ReadOptions } from './options.js';

export const UNIT_WEIGHTS = 'no weights found, so every edge has weight 1';

/** `text` was read as `value`, which is no valid weight. `place` is like ` in column "cost"`. */
export function badWeight(text: string, value: number, place = ''): EicError {
  const fault =
    value < 0 ? 'is negative' : value > 0 ? 'is too large for a float64' : 'is not a finite number';
  return badInput(`the weight ${quote(text)}${place} ${fault}`, {
    hint: `Weights must be finite and at least 0. Use ${option('unweighted')} to ignore them.`,
  });
}

export function missingWeight(place = ''): EicError {
  return badInput(`the weight${place} is empty or missing`, {
    hint: `Use ${option('missingWeight', 'skip')} to leave such rows out, or ${option('missingWeight', 'NUMBER')} to fill them in.`,
  });
}

export function missingWeightNotice(rows: number, { missingWeight: choice }: ReadOptions): string {
  return `${counted(rows, 'row')} without a weight ${choice === 'skip' ? 'left out' : `given weight ${choice}`}`;
}
