/** What stored columns cost: a route by places with two of them shown, and converting with them under `--memory`. */
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { Random, scramble } from '@eic/graph';
import type { Bench } from '../context.js';
import { interleave, ratio, spread, table } from '../figures.js';
import { builtLibrary } from '../library.js';
import { measureBudget } from './budget.js';

const STREET_NAMES = 50_000;
const DEGREES_PER_BLOCK = 0.001;
const CALLS = 200;
const KEEP = ['--keep', 'name,length'];

export async function columnsSuite(bench: Bench): Promise<void> {
  const scale = bench.scale(20);
  const width = 2 ** Math.ceil(scale / 2);
  const placeOf = (id: number): string =>
    `${40 + Math.floor((id - 1) / width) * DEGREES_PER_BLOCK},${((id - 1) % width) * DEGREES_PER_BLOCK}`;
  const nodes = await bench.file(`road-${scale}-nodes.csv`, (path) =>
    pipeline(
      [
        'id,lat,lon\n',
        Array.from({ length: 2 ** scale }, (_, at) => `${at + 1},${placeOf(at + 1)}\n`).join(''),
      ],
      createWriteStream(path),
    ),
  );
  const eicg = bench.path('columns.eicg');
  await bench.eic(['convert', await withNames(bench, 'road', scale), eicg, ...KEEP, '--nodes', nodes]);

  const graph = await builtLibrary().openGraph(eicg, { threads: 1 });
  const random = new Random(1);
  const pairs: string[][] = [];
  while (pairs.length < CALLS) {
    const [from, to] = [0, 1].map(() => graph.idAt(random.below(graph.vertexCount)));
    if (await graph.path(from, to)) pairs.push([from, to]);
  }
  const asPlaces = (pair: string[]): string[] => pair.map((id) => `@${placeOf(Number(id))}`);
  const command = async (args: string[]): Promise<number> =>
    (await bench.run(process.execPath, ['dist/eic.cjs', 'path', eicg, ...args, '--quiet'])).ms;
  const calls = async (all: string[][], options: { show?: string[] }): Promise<number> => {
    const start = performance.now();
    for (const [from, to] of all) await graph.path(from, to, options);
    return (performance.now() - start) / all.length;
  };
  const samples = {
    '`eic path`, the whole process': await interleave(3 * bench.options.rounds, {
      plain: (round) => command(pairs[round % CALLS]),
      shown: (round) => command([...asPlaces(pairs[round % CALLS]), '--show', 'name,length']),
    }),
    "The library's `path`, a warm call": await interleave(bench.options.rounds, {
      plain: () => calls(pairs, {}),
      shown: () => calls(pairs.map(asPlaces), { show: ['name', 'length'] }),
    }),
  };
  await graph.close();
  const row = table(`A route in road ${scale}`, [
    'Asked by',
    'Plain, ms',
    'By places, with two columns, ms',
    'As long',
  ]);
  for (const [name, { plain, shown }] of Object.entries(samples))
    row(name, spread(plain), spread(shown), ratio(shown, plain));

  const args = [await withNames(bench, 'kron', scale), ...KEEP];
  await measureBudget(bench, `Converting kron ${scale} with ${KEEP.join(' ')}`, [
    { name: 'CSV', args, mebibytes: 64 },
    { name: 'CSV', args },
  ]);
}

/** The graph as CSV, with a name and a length for each edge. */
function withNames(bench: Bench, kind: string, scale: number): Promise<string> {
  return bench.file(`${kind}-${scale}-named.csv`, async (path) => {
    const edges = await bench.generated(kind, scale, kind === 'road' ? '' : 'int255', 'wel');
    await pipeline(async function* () {
      let text = 'source,target,weight,name,length\n';
      let row = 0;
      for await (const line of createInterface(createReadStream(edges))) {
        const hash = scramble(row++) >>> 0;
        text += `${line.replaceAll(' ', ',')},Street ${hash % STREET_NAMES},${(hash % 9973) / 10}\n`;
        if (text.length < 1 << 16) continue;
        yield text;
        text = '';
      }
      yield text;
    }, createWriteStream(path));
  });
}
