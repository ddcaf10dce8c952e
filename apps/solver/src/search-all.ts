/** The loop over a plan's searches. */
import type { SearchStats } from '@eic/api';
import { Stopwatch, counted, quote } from '@eic/graph';
import { duration } from '@eic/shell';
import type { Reporter } from '@eic/shell';
import type { Outlet, Run } from './outlets.js';

/** More searches than this get a progress bar and one line in all, instead of a line each. */
const MOST_LINES = 10;

export interface Searched {
  searches: SearchStats[];
  ms: { search: number; write: number; verify?: number };
}

export async function searchAll(
  { session, plan, options }: Run,
  reporter: Reporter,
  outlet?: Outlet,
): Promise<Searched> {
  const searches: SearchStats[] = [];
  const stopwatch = new Stopwatch<'verify' | 'write'>();
  const total = plan.searches.length;
  const many = total > MOST_LINES;
  const query = { ...options, targets: plan.targets };
  const vertices = counted(session.graph.network.vertexCount, 'vertex', 'vertices');
  const outcome = (reached: number, ms: number): string =>
    `reached ${reached} of ${vertices} in ${duration(ms)}${options.verify ? ', verified' : ''}`;

  for (const sources of plan.searches) {
    const stats = await session.search(sources, query);
    searches.push(stats);
    if (options.verify) await stopwatch.time('verify', () => session.verify());
    if (outlet) await stopwatch.time('write', () => outlet(searches, many ? {} : reporter.observer));
    if (many) {
      reporter.observer.onProgress?.({ phase: 'search', unit: 'searches', done: searches.length, total });
    } else {
      const origin = sources.length > 1 ? `${sources.length} sources` : quote(stats.source);
      reporter.say(`from ${origin}: ${outcome(stats.reached, stats.ms)}`);
    }
  }

  const sum = (figure: 'ms' | 'reached'): number => searches.reduce((all, stats) => all + stats[figure], 0);
  if (many)
    reporter.say(
      `${total} searches, on average: ${outcome(Math.round(sum('reached') / total), sum('ms') / total)}`,
    );
  return { searches, ms: { search: sum('ms'), write: 0, ...stopwatch.ms } };
}
