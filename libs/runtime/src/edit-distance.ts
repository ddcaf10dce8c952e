import { createRequire } from 'node:module';
import type * as Levenshtein from 'fastest-levenshtein';

/** Loaded only for a misspelt name. */
export function levenshtein(): typeof Levenshtein {
  return createRequire(import.meta.url)('fastest-levenshtein') as typeof Levenshtein;
}
