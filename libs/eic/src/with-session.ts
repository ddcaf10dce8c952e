import { Session } from '@eic/sssp';
import type { SessionOptions } from '@eic/sssp';
import { openGraphFile } from './files/open.js';
import { noticeIdleHeuristics } from './options/applicability.js';
import type { FileOptions, SentOptions } from './options/types.js';

const SEARCHES_TO_REPAY_CONTRACTION = 64;

/** Lends a session on any input, with the time that getting it took. */
export async function withSession<T>(
  path: string,
  options: FileOptions & SessionOptions & SentOptions<'search'>,
  use: (session: Session, ms: { preprocess: number; load: number }) => Promise<T>,
): Promise<T> {
  const start = performance.now();
  // A graph that is converted for this run alone is contracted only if the searches repay it.
  const repaid =
    (options.algorithm ?? 'eic') === 'eic' && (options.searches ?? Infinity) >= SEARCHES_TO_REPAY_CONTRACTION;
  const file = await openGraphFile(path, { ...options, fewSearches: !repaid });
  const session = await Session.start(file, options);
  noticeIdleHeuristics(session.graph, options);
  const preprocess = file.preprocessMs;
  return use(session, { preprocess, load: performance.now() - start - preprocess }).finally(() =>
    session.close(),
  );
}
