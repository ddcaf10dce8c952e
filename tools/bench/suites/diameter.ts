/** How many searches a diameter takes. The count is the same on every run. */
import { basename } from 'node:path';
import type { Bench } from '../context.js';
import { formatFigure, grouped, table } from '../figures.js';
import { builtLibrary } from '../library.js';
import { decimalMap, oneWayMap, twoWayMap } from '../road-maps.js';

const MAX_SEARCHES = 500;
/** A directed graph with hardly any cycles can take a search from most of its vertices. */
const MAX_SECONDS = 60;

export async function diameterSuite(bench: Bench): Promise<void> {
  const { city, unweighted = [] } = bench.options;
  const graphs = unweighted.flatMap((text) => [
    { name: basename(text), text, flags: [] as string[] },
    { name: `${basename(text)}, directed`, text, flags: ['--directed'] },
  ]);
  const map = await twoWayMap(
    bench,
    city ? basename(city) : 'road',
    city ?? (await bench.generated('road', bench.scale(16))),
  );
  const oneWay = oneWayMap(map);
  const row = table(`The diameter (bar: under ${MAX_SEARCHES} searches)`, [
    'Graph',
    'Vertices',
    'Diameter',
    'Searches',
    'ms',
  ]);
  for (const { name, text, flags } of [...graphs, map, oneWay, decimalMap(oneWay)]) {
    // So few searches would not repay a hierarchy.
    const options = {
      directed: flags.includes('--directed'),
      hierarchy: false,
      threads: bench.options.threads,
    };
    const graph = await builtLibrary().openGraph(text, options);
    const signal = AbortSignal.timeout(1000 * MAX_SECONDS);
    const start = performance.now();
    let searches = 0;
    const found = await graph
      .diameter({ signal, onProgress: ({ done }) => (searches = done) })
      .catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    const ms = formatFigure(performance.now() - start);
    row(name, grouped(graph.vertexCount), `${found?.distance ?? 'given up'}`, grouped(searches), ms);
    await graph.close();
  }
}
