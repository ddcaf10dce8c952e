/** Road maps with decimal weights: tables against an earlier eic, and tiny weights against Dijkstra's algorithm. */
import { basename, resolve } from 'node:path';
import type * as Library from '@eic/eic';
import { Random } from '@eic/graph';
import type { Bench } from '../context.js';
import { MISSING, interleave, ratio, spread, table } from '../figures.js';
import { builtLibrary } from '../library.js';
import { decimalMap, oneWayMap, tinyWeightsMap, twoWayMap } from '../road-maps.js';
import type { RoadMap } from '../road-maps.js';

const TABLE_SIDE = 1000;
/** A table this small is enough to compile the code. */
const WARM_UP_SIDE = 40;

type Row = ReturnType<typeof table>;
type Graph = Awaited<ReturnType<typeof Library.openGraph>>;

export async function decimalRoadsSuite(bench: Bench): Promise<void> {
  const { city, road } = bench.options;
  const row = table('Decimal weights', ['Map', 'Measure', 'eic', 'Peer', 'Its time', 'eic is as fast']);
  if (city === undefined) console.log('\nThe city is missing: give it with --city.');
  else await tables(bench, row, decimalMap(oneWayMap(await twoWayMap(bench, basename(city), city))));
  if (road !== undefined) await tables(bench, row, decimalMap(await twoWayMap(bench, basename(road), road)));
  await amongTinyWeights(bench, row, tinyWeightsMap(bench, 2 ** (bench.scale(18) >> 1)));
}

function open(checkout: string, eicg: string): Promise<Graph> {
  return builtLibrary(checkout).openGraph(eicg, { threads: 1 });
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** On one thread. Both builds read the file that the earlier one wrote, and must agree in every bit. */
async function tables(bench: Bench, row: Row, map: RoadMap): Promise<void> {
  const { before } = bench.options;
  const eicg = bench.path('decimal-map.eicg');
  const converter = resolve(before ?? '.', 'dist/eic.cjs');
  await bench.run(process.execPath, [converter, 'convert', map.text, eicg, '-q', ...map.flags]);
  const ours = await open('.', eicg);
  const theirs = before === undefined ? undefined : await open(before, eicg);
  const random = new Random(1);
  const some = (): string[] =>
    Array.from({ length: TABLE_SIDE }, () => ours.idAt(random.below(ours.vertexCount)));
  const [sources, targets] = [some(), some()];
  let expected: Buffer | undefined;
  const time = async (graph?: Graph): Promise<number> => {
    if (!graph) return NaN;
    let rows: Float64Array[] = [];
    const ms = await timed(async () => (rows = await graph.matrix(sources, targets)));
    const cells = Buffer.concat(rows.map((cells) => Buffer.from(cells.slice().buffer)));
    if (!cells.equals((expected ??= cells))) throw new Error(`${map.name}: the tables differ`);
    return ms;
  };
  for (const graph of [ours, theirs]) await graph?.matrix(sources.slice(0, WARM_UP_SIDE), targets);
  const samples = await interleave(bench.roundsUpTo(3), {
    ours: () => time(ours),
    theirs: () => time(theirs),
  });
  row(
    map.name,
    `table of ${TABLE_SIDE} × ${TABLE_SIDE}, ms`,
    spread(samples.ours),
    'the earlier eic',
    ...(theirs ? [spread(samples.theirs), ratio(samples.theirs, samples.ours)] : [MISSING, '']),
  );
  await Promise.all([ours.close(), theirs?.close()]);
}

/** On one thread, between the map's corners. The first lies among the tiny weights. */
async function amongTinyWeights(bench: Bench, row: Row, map: RoadMap): Promise<void> {
  const eicg = bench.path('tiny-weights.eicg');
  await bench.eic(['convert', map.text, eicg, ...map.flags]);
  const graph = await open('.', eicg);
  const [first, last] = [graph.idAt(0), graph.idAt(graph.vertexCount - 1)];
  const questions: Record<string, (algorithm?: 'dijkstra') => Promise<unknown>> = {
    'route out of them, ms': (algorithm) => graph.path(first, last, { algorithm }),
    'route into them, ms': (algorithm) => graph.path(last, first, { algorithm }),
    'full search, ms': (algorithm) => graph.solve(first, { algorithm }),
  };
  for (const [measure, ask] of Object.entries(questions)) {
    const { ours, theirs } = await interleave(bench.options.rounds, {
      ours: () => timed(() => ask()),
      theirs: () => timed(() => ask('dijkstra')),
    });
    row(map.name, measure, spread(ours), 'Dijkstra', spread(theirs), ratio(theirs, ours));
  }
  await graph.close();
}
