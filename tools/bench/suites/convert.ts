/** `eic convert` as a whole process, against GAPBS's `converter`, by format and by size. */
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { Bench } from '../context.js';
import { formatFigure, interleave, median, ratio, spread, table } from '../figures.js';

export async function convertSuite(bench: Bench): Promise<void> {
  const [scale, jsonScale] = [bench.scale(20), bench.scale(18)];
  const dimacs = await bench.generated('kron', scale, 'int255', 'gr');
  const smaller = await bench.generated('kron', scale - 1, 'int255', 'gr');
  const inputs = {
    DIMACS: dimacs,
    'DIMACS, half the edges': smaller,
    'DIMACS, a tenth of the edges': await bench.generated('kron', scale - 3, 'int255', 'gr', 13),
    CSV: await bench.generated('kron', scale, 'int255', 'csv'),
    'DIMACS, real weights': await bench.generated('kron', scale, 'uniform', 'gr'),
    JSON: await bench.file(`kron-${jsonScale}.json`, async (path) =>
      writeJson(await bench.generated('kron', jsonScale, 'int255', 'wel'), path),
    ),
  };
  const converter = bench.peer('converter');
  const contenders: Record<string, () => Promise<number>> = {};
  for (const [name, path] of Object.entries(inputs)) {
    contenders[name] = async () => (await bench.eic(['convert', path, bench.path('out.eicg')])).ms / 1000;
  }
  if (converter) {
    for (const [name, path] of Object.entries({ peer: dimacs, smallerPeer: smaller })) {
      contenders[name] = async () =>
        (await bench.run(converter, ['-f', path, '-s', '-w', '-b', bench.path('out.wsg')])).ms / 1000;
    }
  }
  const samples = await interleave(bench.roundsUpTo(3), contenders);

  const row = table(`Converting kron, scale ${scale} (JSON: ${jsonScale})`, [
    'Input',
    'MB',
    'Seconds',
    'MB/s',
  ]);
  const show = (name: string, path: string, seconds: number[]): void =>
    row(name, formatFigure(megabytesOf(path)), spread(seconds), formatFigure(median(rates(path, seconds))));
  for (const [name, path] of Object.entries(inputs)) show(name, path, samples[name]);
  if (converter) show('DIMACS, by GAPBS `converter -s -w -b`', dimacs, samples.peer);
  console.log(
    `\nAgainst GAPBS: ${converter ? `${ratio(samples.peer, samples.DIMACS)} as fast, and ${ratio(samples.smallerPeer, samples['DIMACS, half the edges'])} at scale ${scale - 1}` : 'missing'}.`,
  );
  console.log(
    `CSV runs at ${ratio(rates(inputs.CSV, samples.CSV), rates(dimacs, samples.DIMACS))} the MB/s of DIMACS.`,
  );
  console.log(
    `Ten times the edges take ${ratio(samples.DIMACS, samples['DIMACS, a tenth of the edges'])} as long.`,
  );
}

function megabytesOf(path: string): number {
  return statSync(path).size / 1e6;
}

function rates(path: string, seconds: readonly number[]): number[] {
  return seconds.map((time) => megabytesOf(path) / time);
}

async function writeJson(edgeList: string, path: string): Promise<void> {
  await pipeline(async function* () {
    let text = '{"links":[';
    let comma = '';
    for await (const line of createInterface(createReadStream(edgeList))) {
      const [source, target, weight] = line.split(/\s/);
      text += `${comma}{"source":${source},"target":${target},"weight":${weight}}`;
      comma = ',';
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
    yield `${text}]}\n`;
  }, createWriteStream(path));
}
