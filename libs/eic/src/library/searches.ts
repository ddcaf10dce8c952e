/** What a call tells its searches, and what it tells the caller about a single one. */
import { allocate } from '@eic/graph';
import type { SearchOptions } from '@eic/search';
import { optionsSentTo } from '../options/lookup.js';
import type * as Public from '../public.js';

export function searchOptionsOf(options: Public.SearchOptions): SearchOptions {
  return { stop: options.signal && allocate(Int32Array, 1), ...optionsSentTo('search', options) };
}

export function ofOneSearch(done: number): Public.Progress {
  return { phase: 'search', unit: 'searches', done, total: 1 };
}
