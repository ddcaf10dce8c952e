/** Road maps against RoutingKit and GAPBS: converting, full searches, routes and tables. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type * as Library from '@eic/eic';
import { Random } from '@eic/graph';
import type { Pair } from '@eic/graph';
import type { Bench } from '../context.js';
import { MISSING, interleave, ratio, spread, table } from '../figures.js';
import { builtLibrary } from '../library.js';
import { Gapbs } from '../peers/gapbs.js';
import { withRoutingKit } from '../peers/routingkit.js';
import type { RoutingKit, TimedSum } from '../peers/routingkit.js';
import { decimalMap, oneWayMap, twoWayMap } from '../road-maps.js';
import type { RoadMap } from '../road-maps.js';
import { withSolver } from '../searches.js';
import { FULL_ROWS, timeFullRows } from './road-tables.js';

const PAIRS = 1000;
/** Enough to repay hub labels. */
const ROUTES = 100_000;
/** The earlier build takes tens of milliseconds for each. */
const SLOW_PAIRS = 20;

type Row = ReturnType<typeof table>;

interface Setting {
  bench: Bench;
  row: Row;
  pairs: Pair[];
  trips: Pair[];
  wsg: string;
  routingKit?: RoutingKit;
}

export async function roadsSuite(bench: Bench): Promise<void> {
  const { city, road } = bench.options;
  const row = table('Road maps', ['Map', 'Measure', 'eic', 'Peer', 'Its time', 'eic is as fast']);
  if (city === undefined) console.log('\nThe city is missing: give it with --city.');
  else {
    const twoWay = await twoWayMap(bench, basename(city), city);
    await measureMap(bench, row, oneWayMap(twoWay), true);
    await measureMap(bench, row, twoWay);
  }
  if (road !== undefined) await measureMap(bench, row, await twoWayMap(bench, basename(road), road));
  await measureMap(
    bench,
    row,
    await twoWayMap(bench, `road ${bench.scale(20)}`, await bench.generated('road', bench.scale(20))),
  );
}

async function measureMap(bench: Bench, row: Row, map: RoadMap, withDecimals = false): Promise<void> {
  const [eicg, wsg] = ['map.eicg', 'map.wsg'].map((name) => bench.path(name));
  await bench.eic(['export', map.text, wsg, '--no-hierarchy', ...map.flags]);
  await withRoutingKit(bench.options.routingkit, wsg, async (routingKit) => {
    const convert = await interleave(withDecimals ? bench.roundsUpTo(3) : 1, {
      ours: async () => (await bench.eic(['convert', map.text, eicg, ...map.flags])).ms,
      theirs: async () => (await routingKit?.('contract'))?.ms ?? NaN,
    });
    duelRow(row, map.name, 'convert, ms', 'RoutingKit', convert);

    const vertices = await withSolver(eicg, 1, ({ facts }) => Promise.resolve(facts.vertices));
    const random = new Random(1);
    const trips = Array.from({ length: ROUTES }, (): Pair => [
      random.below(vertices),
      random.below(vertices),
    ]);
    const setting = { bench, row, pairs: trips.slice(0, PAIRS), trips, wsg, routingKit };
    const delta = await fullSearches(setting, map.name, eicg);
    await routesAndTables(setting, map.name, eicg, 1);
    if (!withDecimals) return;
    if (bench.options.before !== undefined) {
      const samples = await timeFullRows(bench, eicg, bench.options.before);
      duelRow(row, map.name, `row of ${FULL_ROWS} to all vertices, ms`, 'the earlier eic', samples);
    }

    const decimal = decimalMap(map);
    await bench.eic(['convert', decimal.text, eicg, ...decimal.flags]);
    await fullSearches(setting, decimal.name, eicg, delta);
    await routesBefore(setting, decimal, eicg);
    await pairsBefore(setting, decimal, eicg);
    await bench.eic(['convert', decimal.text, eicg, ...decimal.flags, '--quantize', '0.1']);
    await fullSearches(setting, `${decimal.name}, quantized`, eicg, delta);
    await routesAndTables(setting, `${decimal.name}, quantized`, eicg, 10);
  });
}

function duelRow(
  row: Row,
  map: string,
  measure: string,
  peer: string,
  { ours, theirs }: Record<'ours' | 'theirs', number[]>,
): void {
  row(
    map,
    measure,
    spread(ours),
    peer,
    ...(theirs.some(Number.isNaN) ? [MISSING, ''] : [spread(theirs), ratio(theirs, ours)]),
  );
}

/** GAPBS always searches the integers. Returns its best Δ. */
function fullSearches(
  { bench, row, wsg }: Setting,
  name: string,
  eicg: string,
  knownDelta?: number,
): Promise<number | undefined> {
  const { rounds, threads } = bench.options;
  return withSolver(eicg, threads, async (solver) => {
    const sources = await solver.largeSources(rounds);
    const program = bench.peer('sssp');
    const gapbs = program === undefined ? undefined : new Gapbs(bench, program, wsg, solver.facts);
    const delta = knownDelta ?? (await gapbs?.bestDelta(sources.slice(0, 2)));
    const samples = await interleave(rounds, {
      ours: await solver.warm(sources),
      theirs: async (round) => (gapbs && delta ? (await gapbs.warmSearch(sources[round], delta)).ms : NaN),
    });
    duelRow(row, name, 'full search, ms', `GAPBS, Δ ${delta}`, samples);
    return delta;
  });
}

/** On one thread. The sums of both sides must agree: RoutingKit's weights are `factor` times ours. */
async function routesAndTables(
  { bench, row, pairs, trips, routingKit }: Setting,
  name: string,
  eicg: string,
  factor: number,
): Promise<void> {
  const duel = async (
    job: 'routes' | 'table',
    ends: Pair[],
    run: () => Promise<TimedSum>,
  ): Promise<Record<'ours' | 'theirs', number[]>> => {
    const pairsFile = bench.path('pairs.bin');
    writeFileSync(pairsFile, Int32Array.from(ends.flat()));
    const { sum } = await run();
    return interleave(bench.options.rounds, {
      ours: async () => (await run()).ms,
      async theirs() {
        const answer = await routingKit?.(job, pairsFile);
        if (answer && !(Math.abs((factor * sum) / answer.sum - 1) < 1e-9))
          throw new Error(`${name}: the distances differ from RoutingKit's`);
        return answer?.ms ?? NaN;
      },
    });
  };
  // Each round opens the graph anew, so that its time includes building the hub labels.
  const routes = await duel('routes', trips, () => withSolver(eicg, 1, (solver) => solver.routes(trips)));
  duelRow(row, name, `${ROUTES} routes with their vertices, ms`, 'RoutingKit', routes);
  const tables = await withSolver(eicg, 1, (solver) => duel('table', pairs, () => solver.table(pairs)));
  duelRow(row, name, `table of ${PAIRS} × ${PAIRS}, ms`, 'RoutingKit', tables);
}

/** One `path` call at a time on both sides, as the earlier build has no other. */
async function routesBefore({ bench, row, pairs }: Setting, map: RoadMap, eicg: string): Promise<void> {
  const { before, rounds } = bench.options;
  const ours = await builtLibrary().openGraph(eicg, { threads: 1 });
  const theirs =
    before === undefined
      ? undefined
      : await builtLibrary(before).openGraph(map.text, { threads: 1, directed: true });
  const time = async (
    graph: Awaited<ReturnType<typeof Library.openGraph>> | undefined,
    round: number,
  ): Promise<number> => {
    if (!graph) return NaN;
    const start = performance.now();
    for (let pair = 0; pair < SLOW_PAIRS; pair++) {
      const [from, to] = pairs[(round * SLOW_PAIRS + pair) % PAIRS];
      await graph.path(graph.idAt(from), graph.idAt(to));
    }
    return (1000 * (performance.now() - start)) / SLOW_PAIRS;
  };
  for (const graph of [ours, theirs]) for (const round of [1, 2, 3]) await time(graph, rounds + round);
  const samples = await interleave(rounds, {
    ours: (round) => time(ours, round),
    theirs: (round) => time(theirs, round),
  });
  duelRow(row, map.name, 'one `path` call, µs', 'the earlier eic', samples);
  await Promise.all([ours.close(), theirs?.close()]);
}

/** The search time of `eic path --pairs` on one thread, for each pair. It includes compiling, and writing the routes. */
async function pairsBefore({ bench, row, pairs }: Setting, map: RoadMap, eicg: string): Promise<void> {
  const { before } = bench.options;
  if (before === undefined) return;
  const [list, stats, theirs] = ['pairs.txt', 'stats.json', 'before.eicg'].map((name) => bench.path(name));
  const earlier = resolve(before, 'dist/eic.cjs');
  await bench.run(process.execPath, [earlier, 'convert', map.text, theirs, '-q', ...map.flags]);
  // A pair without a path would end the command with 3.
  const joined: Pair[] = [];
  await withSolver(eicg, 1, async (solver) => {
    for (const pair of pairs) if ((await solver.routes([pair])).sum > 0) joined.push(pair);
    writeFileSync(list, joined.map((pair) => `${pair.map((end) => solver.idOf(end)).join(' ')}\n`).join(''));
  });
  const time = async (program: string, graph: string): Promise<number> => {
    await bench.run(process.execPath, [
      program,
      'path',
      graph,
      '--pairs',
      list,
      '-o',
      '/dev/null',
      '--threads',
      '1',
      '--stats',
      stats,
      '-q',
    ]);
    return (
      (1000 * (JSON.parse(readFileSync(stats, 'utf8')) as { ms: { search: number } }).ms.search) /
      joined.length
    );
  };
  const samples = await interleave(1, {
    ours: () => time('dist/eic.cjs', eicg),
    theirs: () => time(earlier, theirs),
  });
  duelRow(row, map.name, 'route of `path --pairs`, µs', 'the earlier eic', samples);
}
