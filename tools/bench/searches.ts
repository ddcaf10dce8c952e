import { Session, openGraphFile } from '@eic/api';
import type { SearchOptions } from '@eic/api';

/** Searches before a solver counts as warm: its code is compiled and its pages are in. */
const WARM_UP = 3;

export async function withSession<T>(
  path: string,
  threads: number,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const session = await Session.start(await openGraphFile(path), { threads });
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}

/** Seeded sources that reach at least a quarter of the graph: one on an islet would measure nothing. */
export async function largeSources(session: Session, count: number): Promise<number[]> {
  const sources: number[] = [];
  for (const source of session.randomSources(20 * count, 1)) {
    const { reached } = await session.search(source);
    if (4 * reached >= session.graph.network.linkedCount) sources.push(source);
    if (sources.length === count) return sources;
  }
  throw new Error('the graph has no large component');
}

/** Warms a solver up, and returns a contender that times one search a round. */
export async function warmSearch(
  session: Session,
  sources: readonly number[],
  options: SearchOptions = {},
): Promise<(round: number) => Promise<number>> {
  const search = async (round: number): Promise<number> =>
    (await session.search(sources[round % sources.length], options)).ms;
  for (let round = 0; round < (options.algorithm === 'dijkstra' ? 1 : WARM_UP); round++) await search(round);
  await session.verify();
  return search;
}
