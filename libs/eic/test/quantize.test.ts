import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eic, scratchFolder } from '@eic/testing';
import { convert, graphFromEdges } from '../src/index.js';

const folder = scratchFolder();
const run = (line, input) => eic(folder, line.split(' '), { input });
const chain = (weights) => weights.map((weight, at) => `${at} ${at + 1} ${weight}\n`).join('');
const roots = (count) => Array.from({ length: count }, (_, at) => Math.sqrt(at + 1) / 1000);

async function auto(weights, options = {}) {
  const notices = [];
  const report = await convert(folder.write('g.txt', chain(weights)), folder.path('g.eicg'), {
    quantize: 'auto',
    directed: true,
    onNotice: (notice) => notices.push(notice),
    ...options,
  });
  return { ...report, notices: notices.filter((notice) => notice.includes('quantize')) };
}

test('halves go up', () => {
  expect(run('export - - --quantize 0.1', chain([0.15, 0.25, 0.35])).stdout).toBe(chain([0.2, 0.3, 0.4]));
});

test('of parallel edges that round alike, the columns are those of the one that was lighter', () => {
  const table = 'from,to,weight,name\na,b,1.04,slow\nb,a,0.96,fast\na,b,1.01,third\n';
  expect(run('export - - --format csv --keep name --quantize 0.1', table).stdout).toBe(
    'source,target,weight,name\na,b,1,fast\n',
  );
});

test.each([
  [[1.5, 2.25, 7], 0.01],
  [[3, 10], 1],
  [[300, 1000, 0], 100],
  [[0, 0], 1],
  [[0.1 + 0.2, 0.7], 0.1],
  [[1.0000000001, 2], 1],
  [[1.00000001, 2], 1e-8],
  [[0.001, 1e9], 0.001],
  [[2.5e-30, 1e-29], 1e-31],
])('auto rounds %j to quanta of %d, without a notice', async (weights, quantize) => {
  expect(await auto(weights)).toMatchObject({ quantize, notices: [] });
});

test.each([
  ['32-bit weights', [1e-9, ...roots(3000)], 1e-10, 'u32'],
  ['the small weights beside a huge one', [...roots(3000), 1e6], 1e-9, 'f64'],
])('where sums would not be exact, auto says so, and keeps %s', async (_, weights, quantize, type) => {
  expect(await auto([1e-15, ...weights])).toMatchObject({
    quantize,
    notices: [expect.stringContaining(`a quantum of ${quantize}`), expect.stringMatching(/1 weight to 0/)],
  });
  expect(JSON.parse(run('info g.eicg --json').stdout)).toMatchObject({
    weights: { type },
    hierarchy: { exact: true },
  });
});

test('auto gives the file that its quantum gives, also where weights widen and edges spill', async () => {
  const weights = Array.from({ length: 70_000 }, (_, at) => (at < 69_990 ? at % 200 : 0.125));
  const fileOf = async (options) => {
    await auto(weights, { hierarchy: false, ...options });
    return readFileSync(folder.path('g.eicg'));
  };
  const expected = await fileOf({ quantize: 0.001 });
  expect((await fileOf({})).equals(expected)).toBe(true);
  expect((await fileOf({ memory: 1 << 20 })).equals(expected)).toBe(true);
});

test('the summary names the quantum above its released line, and a graph from edges takes auto too', async () => {
  expect(run('convert - s.eicg --quantize auto', chain([0.1, 0.25])).stderr).toContain(
    'weights are stored as quanta of 0.01\nquantized: the largest change of a weight is 0\n',
  );
  const graph = await graphFromEdges(
    [
      ['a', 'b', 0.1],
      ['b', 'c', 0.2],
    ],
    { quantize: 'auto' },
  );
  expect((await graph.path('a', 'c')).distance).toBe(0.3);
  await graph.close();
});
