/** Warm searches on graphs of low diameter: on several workers against one, and against Dijkstra. */
import type { Bench } from '../context.js';
import { interleave, ratio, spread, table } from '../figures.js';
import { largeSources, warmSearch, withSession } from '../searches.js';

export async function threadsSuite(bench: Bench): Promise<void> {
  const { rounds, threads } = bench.options;
  const path = await bench.generated('kron', 20);
  const { one, team, dijkstra } = await withSession(path, 1, (alone) =>
    withSession(path, threads, async (session) => {
      const sources = await largeSources(session, rounds);
      return interleave(rounds, {
        one: await warmSearch(alone, sources),
        team: await warmSearch(session, sources),
        dijkstra: await warmSearch(alone, sources, { algorithm: 'dijkstra' }),
      });
    }),
  );
  const row = table('Warm search on kron, scale 20', [
    `${threads} workers, ms`,
    '1 worker, ms',
    'dijkstra, ms',
    'Against 1',
    'Against dijkstra',
  ]);
  row(spread(team), spread(one), spread(dijkstra), ratio(one, team), ratio(dijkstra, team));
}
