/** Queries through the built library, timed as its caller sees them. */
import { readFileSync } from 'node:fs';
import { Random } from '@eic/graph';
import type { Bench } from '../context.js';
import { formatFigure, interleave, median, ratio, spread, table } from '../figures.js';
import { realRoads } from '../graphs.js';
import type { SharedGraph } from '../graphs.js';
import { builtLibrary } from '../library.js';
import { ngraphFinders } from '../peers/ngraph.js';

const NEAR_VERTICES = 1000;
/** However far the scales are lowered, some source must reach NEAR_VERTICES. */
const MIN_LOCAL_SCALE = 12;
const REPEATS = 50;
const PAIRS = 100;
const MATRIX_SOURCES = 2000;

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function queriesSuite(bench: Bench): Promise<void> {
  await localQueries(bench);
  for (const road of await realRoads(bench)) {
    await routes(bench, road);
    await matrices(bench, road);
  }
}

async function localQueries(bench: Bench): Promise<void> {
  const { threads, rounds } = bench.options;
  const scale = Math.max(MIN_LOCAL_SCALE, bench.scale(22));
  const graph = await builtLibrary().openGraph(await bench.generated('road', scale), { threads });
  const queries: { source: string; limit: number }[] = [];
  for (const random = new Random(1); queries.length < rounds;) {
    const source = graph.idAt(random.below(graph.vertexCount));
    const limit = (await graph.solve(source)).distances.toSorted()[NEAR_VERTICES - 1];
    if (limit < Infinity) queries.push({ source, limit });
  }
  const calls: number[] = [];
  const { whole, local } = await interleave(rounds, {
    whole: async (round) => (await graph.solve(queries[round].source)).ms,
    // Each repeat takes another source, so that none finds its part of the graph in the nearest cache.
    async local() {
      const searches: number[] = [];
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const { source, limit } = queries[repeat % rounds];
        calls.push(await timed(async () => searches.push((await graph.solve(source, { limit })).ms)));
      }
      return median(searches);
    },
  });
  await graph.close();
  const row = table(`A query that settles ${NEAR_VERTICES} vertices of road ${scale}`, [
    'Search, ms',
    'Whole call, ms',
    'Full search, ms',
    'Share',
  ]);
  row(
    spread(local),
    formatFigure(median(calls)),
    spread(whole),
    `${formatFigure((100 * median(local)) / median(whole))}%`,
  );
}

async function routes(bench: Bench, { name, eicg, wsg }: SharedGraph): Promise<void> {
  const graph = await builtLibrary().openGraph(eicg, { threads: bench.options.threads });
  const random = new Random(1);
  const pairs = Array.from({ length: PAIRS }, () => [
    random.below(graph.vertexCount),
    random.below(graph.vertexCount),
  ]);
  const lengths = new Set<string>();
  const contender =
    (find: (from: number, to: number) => number | Promise<number>) => async (): Promise<number> => {
      const found: number[] = [];
      const ms = await timed(async () => {
        for (const [from, to] of pairs) found.push(await find(from, to));
      });
      if (lengths.add(found.join()).size > 1)
        throw new Error('eic and ngraph.path found paths of different lengths');
      return ms / PAIRS;
    };
  const { aStar, nba } = ngraphFinders(readFileSync(wsg));
  const contenders = {
    ours: contender(
      async (from, to) => (await graph.path(graph.idAt(from), graph.idAt(to)))?.distance ?? Infinity,
    ),
    aStar: contender(aStar),
    nba: contender(nba),
  };
  await interleave(1, contenders);
  const ms = await interleave(bench.roundsUpTo(5), contenders);
  await graph.close();
  const fastest = median(ms.nba) < median(ms.aStar) ? ms.nba : ms.aStar;
  const row = table(`A path between random pairs of ${name}`, [
    'eic, ms',
    'ngraph aStar, ms',
    'ngraph nba, ms',
    'eic is as fast',
  ]);
  row(spread(ms.ours), spread(ms.aStar), spread(ms.nba), ratio(fastest, ms.ours));
}

async function matrices(bench: Bench, { name, eicg }: SharedGraph): Promise<void> {
  const { threads } = bench.options;
  const graphs = [
    await builtLibrary().openGraph(eicg, { threads: 1 }),
    await builtLibrary().openGraph(eicg, { threads }),
  ];
  const random = new Random(1);
  const ids = Array.from({ length: MATRIX_SOURCES }, () =>
    graphs[0].idAt(random.below(graphs[0].vertexCount)),
  );
  const [one, pool] = graphs.map((graph) => () => timed(() => graph.matrix(ids, ids)));
  await interleave(1, { one, pool });
  const ms = await interleave(bench.roundsUpTo(5), { one, pool });
  for (const graph of graphs) await graph.close();
  const row = table(`A matrix of ${MATRIX_SOURCES} × ${MATRIX_SOURCES} on ${name}`, [
    `${threads} threads, ms`,
    '1 thread, ms',
    'Speed-up',
  ]);
  row(spread(ms.pool), spread(ms.one), ratio(ms.one, ms.pool));
}
