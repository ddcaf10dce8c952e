import * as Levenshtein from 'fastest-levenshtein';

export function levenshtein(): typeof Levenshtein {
  return Levenshtein;
}
