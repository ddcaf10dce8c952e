/** A search as its caller hears of it. */
import type { Counters } from '@eic/core';
import type { ResultRows } from '@eic/writers';
import type { Query } from '../queries/goal.js';
import { rowsOfLocalSearch } from './listing.js';
import type { SearchOptions } from './options.js';
import type { Searcher } from './searcher.js';
import { summarizeRows } from './summary.js';
import type { Summary } from './summary.js';

export interface SearchOutcome {
  ms: number;
  counters: Counters;
  horizon: number;
  /** What the search has reached, if it stayed local. The tree is then left as it was. */
  local?: { rows: ResultRows; summary: Summary };
}

/** Only the coordinator gets the outcome. */
export function timedSearch(
  searcher: Searcher,
  query: Query,
  options: SearchOptions,
): SearchOutcome | undefined {
  const start = performance.now();
  const found = searcher.search(query, options);
  if (!found) return undefined;
  const { counters, horizon, localSearch } = found;
  const outcome = { ms: performance.now() - start, counters, horizon };
  if (!localSearch) return outcome;
  const rows = rowsOfLocalSearch(searcher.graph, localSearch, horizon, query.sources.length > 1);
  return { ...outcome, local: { rows, summary: summarizeRows(searcher.graph, rows) } };
}
