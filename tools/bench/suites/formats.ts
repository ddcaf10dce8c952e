/** Converting Parquet against CSV, the rate of GraphML, and both at ten times the size under `--memory`. */
import { createReadStream, createWriteStream, linkSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { Bench } from '../context.js';
import { formatFigure, interleave, median, ratio, spread, table } from '../figures.js';
import { measureBudget } from './budget.js';

export async function formatsSuite(bench: Bench): Promise<void> {
  const [scale, xmlScale] = [bench.scale(20), bench.scale(16)];
  const graphml = (edgeFactor: number): Promise<string> =>
    bench.file(`kron-${xmlScale}-${edgeFactor}.graphml`, async (path) =>
      writeGraphml(await bench.generated('kron', xmlScale, 'int255', 'wel', edgeFactor), 2 ** xmlScale, path),
    );
  const inputs = {
    CSV: await bench.generated('kron', scale, 'int255', 'csv'),
    Parquet: await bench.generated('kron', scale, 'int255', 'parquet'),
    GraphML: await graphml(16),
  };
  const stats = bench.path('stats.json');
  const reading: Record<string, number[]> = { CSV: [], Parquet: [], GraphML: [] };
  const convert = (name: keyof typeof inputs) => async (): Promise<number> => {
    const { ms } = await bench.eic(['convert', inputs[name], bench.path('out.eicg'), '--stats', stats]);
    reading[name].push((JSON.parse(readFileSync(stats, 'utf8')) as { ms: { read: number } }).ms.read / 1000);
    return ms / 1000;
  };
  const samples = await interleave(bench.roundsUpTo(5), {
    CSV: convert('CSV'),
    Parquet: convert('Parquet'),
    GraphML: convert('GraphML'),
  });
  const row = table(`Converting kron, scale ${scale} (GraphML: ${xmlScale})`, [
    'Input',
    'MB',
    'Seconds',
    'Of which reading',
    'MB/s, whole process',
  ]);
  for (const [name, seconds] of Object.entries(samples)) {
    const megabytes = statSync(inputs[name as keyof typeof inputs]).size / 1e6;
    row(
      name,
      formatFigure(megabytes),
      spread(seconds),
      spread(reading[name]),
      formatFigure(megabytes / median(seconds)),
    );
  }
  console.log(`\nParquet converts ${ratio(samples.CSV, samples.Parquet)} as fast as CSV.`);

  await compareStart(bench);

  const parts = await bench.file(`kron-${scale}-parts`, (folder) => {
    mkdirSync(folder);
    for (let part = 0; part < 10; part++) linkSync(inputs.Parquet, join(folder, `${part}.parquet`));
    return Promise.resolve();
  });
  await measureBudget(bench, 'Ten times the size', [
    { name: 'Parquet, that file as ten parts', args: [parts], mebibytes: 256 },
    { name: 'GraphML, ten times the edges', args: [await graphml(160)], mebibytes: 64 },
  ]);
}

/** No format's library may be loaded for a converted file. */
async function compareStart(bench: Bench): Promise<void> {
  const { before, rounds } = bench.options;
  if (before === undefined) return console.log('The earlier eic is missing: give it with --before.');
  const eicg = await bench.generated('urand', 8);
  const solve = (folder: string) => async (): Promise<number> =>
    (await bench.run(process.execPath, [join(folder, 'dist/eic.cjs'), 'solve', eicg, '--quiet'])).ms;
  const { ours, earlier } = await interleave(3 * rounds, { ours: solve('.'), earlier: solve(before) });
  console.log(
    `\`solve\` of a tiny .eicg file takes ${spread(ours)} ms, ${ratio(ours, earlier)} as long as the earlier eic's ${spread(earlier)}.`,
  );
}

/** As NetworkX lays it out. */
async function writeGraphml(edgeList: string, vertices: number, path: string): Promise<void> {
  await pipeline(async function* () {
    yield '<?xml version="1.0" encoding="utf-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
    yield '  <key id="d0" for="edge" attr.name="weight" attr.type="long" />\n  <graph edgedefault="undirected">\n';
    let text = Array.from({ length: vertices }, (_, at) => `    <node id="${at + 1}" />\n`).join('');
    for await (const line of createInterface(createReadStream(edgeList))) {
      const [source, target, weight] = line.split(' ');
      text += `    <edge source="${source}" target="${target}">\n      <data key="d0">${weight}</data>\n    </edge>\n`;
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
    yield `${text}  </graph>\n</graphml>\n`;
  }, createWriteStream(path));
}
