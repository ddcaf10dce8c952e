import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, TOWN, eic, scratchFolder } from '@eic/testing';

const scratch = scratchFolder();
const QUICK = ['--random-sources', '3', '--threads', '1'];
const only = (...names) => names.flatMap((name) => ['--algorithm', name]);

function benched(...args) {
  const { status, stdout, stderr } = eic(scratch, ['bench', ...args, '--json', '-q']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout).graphs;
}

eic(scratch, ['generate', 'kron', 'kron.eicg', '--scale', '9']);

test('counts what can be worked out by hand on a ring', () => {
  // Vertex 9 has no edge, so it is no source and does not count in |V|.
  const arcs = Array.from({ length: 8 }, (_, at) => `a ${at + 1} ${((at + 1) % 8) + 1} 1.5\n`);
  scratch.write('ring.gr', `p sp 9 8\n${arcs.join('')}`);
  const [graph] = benched('ring.gr', ...only('dijkstra'), '--threads', '1');
  expect(graph).toMatchObject({ vertices: 8, edges: 8, highDegree: 2, ddSkewness: 0 });
  expect(graph.averageEN).toBeCloseTo(2 / 3);
  expect(graph.maxEN).toBeCloseTo(4 / 3);
  const [{ trials, nFrontier, nTrav, teps, ms }] = graph.runs;
  expect([trials.length, nFrontier, nTrav]).toEqual([64, 1, 2]);
  expect((teps * ms) / 1000).toBeCloseTo(8);
  expect(trials.map(({ source }) => source)).not.toContain('9');
});

test('a small component counts in the means for no more than its vertices', () => {
  // Dijkstra's algorithm traverses 12 arcs from each vertex of the clique, and 1 from each end of the lone edge.
  scratch.write('two.txt', '1 2 1\n1 3 1\n1 4 1\n2 3 1\n2 4 1\n3 4 1\n5 6 1\n');
  const [{ runs }] = benched('two.txt', ...only('dijkstra'), '--random-sources', '6', '--threads', '1');
  expect(runs[0].nTrav).toBeCloseTo((4 * 12 + 2 * 1) / (4 * 4 + 2 * 2));
});

test('runs every algorithm from the same sources, and compares EIC with the fastest baseline', () => {
  const [{ runs, preprocessing }] = benched('kron.eicg', '--random-sources', '3', '--threads', '2');
  expect(runs).toHaveLength(7);
  expect(new Set(runs.map(({ trials }) => trials.map(({ source }) => source).join())).size).toBe(1);
  const best = Math.min(...runs.slice(2).map(({ ms }) => ms));
  expect(preprocessing.sort).toBeGreaterThan(0);
  expect(runs[0].speedUp).toMatchObject({
    search: best / runs[0].ms,
    withPreprocessing: best / (runs[0].ms + preprocessing.ms),
  });
  const { sweep, method } = runs.find(({ algorithm }) => algorithm === 'delta');
  expect(sweep.points.length).toBeGreaterThan(2);
  expect(method.delta).toBe(sweep.points.toSorted((a, b) => a.ms - b.ms)[0].value);
});

test('keeps a parameter that is given, and skips preprocessing when told to', () => {
  const [graph] = benched(
    'kron.eicg',
    ...QUICK,
    ...only('delta', 'rho'),
    '--delta',
    '0.25',
    '--no-preprocess',
  );
  expect(graph.preprocessing).toBeUndefined();
  expect(graph.runs[0].method.delta).toBe(0.25);
  expect(graph.runs.map(({ sweep }) => sweep?.parameter)).toEqual([undefined, 'rho']);
});

test('turning a heuristic off, or raising β, costs the work that it saves', () => {
  const [{ ablations, betas }] = benched(
    'kron.eicg',
    ...QUICK,
    ...only('eic-paper'),
    '--ablate',
    '--sweep-beta',
  );
  const off = Object.fromEntries(ablations.map((run) => [run.off, run]));
  expect(off.stepping.nFrontier).toBeGreaterThan(off.nothing.nFrontier);
  expect(off.pull.nTrav).toBeGreaterThan(off.nothing.nTrav);
  expect(betas.at(-1).nFrontier).toBeGreaterThan(betas[0].nFrontier);
});

test('prints a row for each graph and algorithm, and writes the figures to --stats', () => {
  const { stdout } = eic(scratch, [
    'bench',
    'kron.eicg',
    TOWN,
    ...QUICK,
    ...only('eic'),
    '--stats',
    's.json',
  ]);
  expect(stdout).toMatch(/nFrontier +nSync +nTrav +MTEPS\nkron\.eicg +eic .*\ntown\.gr +eic /);
  expect(JSON.parse(readFileSync(scratch.path('s.json'), 'utf8')).graphs).toHaveLength(2);
});

test('records the version and the processor, and shows the spread of the times', () => {
  const args = ['--random-sources', '5', '--threads', '1', '--stats', 'five.json', '--report', 'five.html'];
  const { stdout } = eic(scratch, ['bench', 'kron.eicg', ...only('eic'), ...args]);
  const { graphs, environment } = JSON.parse(readFileSync(scratch.path('five.json'), 'utf8'));
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const processor = cpus()[0].model.trim();
  expect(environment).toMatchObject({ eic: version, node: process.versions.node, processor });
  expect(stdout.split('\n').at(-2).split(/ {2,}/)).toEqual(expect.arrayContaining([version, processor]));
  expect(readFileSync(scratch.path('five.html'), 'utf8')).toContain(`<td>${version}</td>`);

  // Five times are their own quartiles.
  const [{ trials, spread }] = graphs[0].runs;
  const times = trials.map(({ ms }) => ms).sort((a, b) => a - b);
  const [min, lowerQuartile, median, upperQuartile, max] = times;
  expect(spread).toEqual({ min, lowerQuartile, median, upperQuartile, max });
  const shown = /upper quartile +max\nkron\.eicg +eic +(.*)/.exec(stdout)[1].split(/ +/);
  expect(shown.map((cell, at) => cell / times[at])).toEqual(times.map(() => expect.closeTo(1, 2)));
});

test.each([
  [['kron.eicg', ...only('astar')], 2, /Allowed choices/],
  [['kron.eicg', ...only('delta'), '--sweep-beta'], 2, /needs eic-paper/],
  [['kron.eicg', 'kron.eicg', '--changes', '-'], 2, /read for each graph, so it must be a file/],
  [['missing.eicg', '--report', 'left.html'], 1, /missing\.eicg/],
  [['missing.eicg', '--report', 'no/such.html'], 1, /no\/such\.html/],
])('refuses %j', (args, code, message) => {
  const { status, stderr } = eic(scratch, ['bench', ...args]);
  expect(status).toBe(code);
  expect(stderr).toMatch(message);
  expect(scratch.list()).not.toContain('left.html');
});
