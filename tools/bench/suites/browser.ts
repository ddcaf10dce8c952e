/** `eic/browser` in Chromium, from a host that sends no special header, against ngraph.path in the same page. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { hasChromium, launchChromium, serveFolders } from '@eic/testing';
import type * as Page from '../browser-page.js';
import type { Bench } from '../context.js';
import { formatFigure, grouped, median, ratio, spread, table } from '../figures.js';
import { sharedCopyOf } from '../graphs.js';

const PAGE_SCRIPT = 'browser-page.js';

export async function browserSuite(bench: Bench): Promise<void> {
  if (!hasChromium()) return;
  const { city, coordinates } = bench.options;
  const { name, eicg, wsg } = await sharedCopyOf(
    bench,
    city ?? (await bench.generated('road', bench.scale(18))),
  );
  const files: Page.PageFiles = {
    library: '/eic/index.js',
    eicg: `/${basename(eicg)}`,
    wsg: `/${basename(wsg)}`,
    points: city && coordinates && `/${basename(writePoints(bench, coordinates))}`,
  };
  await build({
    entryPoints: ['tools/bench/browser-page.ts'],
    outfile: bench.path(PAGE_SCRIPT),
    bundle: true,
    format: 'esm',
    tsconfig: 'tsconfig.base.json',
  });
  writeFileSync(bench.path('index.html'), '<!doctype html><link rel="icon" href="data:,">');
  const host = await serveFolders({ '/': bench.path('.'), '/eic/': 'dist/browser' });
  const browser = await launchChromium();
  /** In a page of its own, so that nothing is cached or compiled. */
  async function inPage<Name extends keyof typeof Page>(
    call: Name,
    count = 0,
  ): Promise<ReturnType<(typeof Page)[Name]>> {
    const page = await browser.newPage();
    await page.goto(host.origin);
    const result = await page.evaluate(
      `import('/${PAGE_SCRIPT}').then((it) => it.${call}(${JSON.stringify(files)}, ${count}))`,
    );
    await page.close();
    return result as ReturnType<(typeof Page)[Name]>;
  }
  try {
    const firstMs: number[] = [];
    for (let round = 0; round < bench.options.rounds; round++)
      firstMs.push(await inPage('firstRoute', round));
    const loaded = [...new Set(host.requested)].filter((path) => path.startsWith('/eic/'));
    const sizes = loaded.map((path) => gzipSync(readFileSync(`dist/browser/${basename(path)}`)).length);
    table(`The first route in ${name}, in Chromium ${browser.version()} (bars: 1,000 ms and 100,000 bytes)`, [
      'From the bytes to the route, ms',
      'Code for it, gzipped bytes',
    ])(spread(firstMs), grouped(sizes.reduce((sum, size) => sum + size, 0)));

    const { eic, ...finders } = await inPage('routes', bench.roundsUpTo(5));
    const routeRow = table(`A route between random pairs of ${name} (bar: 100× the fastest finder)`, [
      'Finder of ngraph.path',
      'Its time, ms',
      'eic, ms',
      'eic is as fast',
      "eic in a page's first routes, ms",
      'As fast in those',
    ]);
    const [cold, ...warm] = eic;
    for (const [finder, [first, ...ms]] of Object.entries(finders))
      routeRow(finder, spread(ms), spread(warm), ratio(ms, warm), formatFigure(cold), ratio([first], [cold]));

    const rounds: Page.LongCall[][] = [];
    for (let round = 0; round < bench.roundsUpTo(3); round++) rounds.push(await inPage('longCalls'));
    const callRow = table(`Long calls on ${name}`, ['Call', 'ms', 'Longest pause of the page, ms']);
    for (const [at, call] of rounds[0].entries())
      callRow(
        call.name,
        formatFigure(median(rounds.map((calls) => calls[at].ms))),
        spread(rounds.map((calls) => calls[at].pause)),
      );
  } finally {
    await browser.close();
    await host.close();
  }
}

/** From DIMACS's `v ID X Y`, in millionths of a degree, to a plane on which both axes have one scale. */
function writePoints(bench: Bench, source: string): string {
  const bytes = readFileSync(source);
  const text = (source.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  const rows = Array.from(text.matchAll(/^v (\d+) (\S+) (\S+)/gm), (fields) => fields.slice(1).map(Number));
  const squeeze = Math.cos((rows[0][2] / 1e6) * (Math.PI / 180));
  const points = new Float64Array(2 * rows.length);
  for (const [id, x, y] of rows) points.set([squeeze * x, y], 2 * (id - 1));
  const path = bench.path('city-points.f64');
  writeFileSync(path, points);
  return path;
}
