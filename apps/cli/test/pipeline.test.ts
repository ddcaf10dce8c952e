import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PROGRAM, TOWN, distancesOf, eic, scratchFolder, shell } from '@eic/testing';

const scratch = scratchFolder();
const SMALL = 'p sp 3 1\na 1 2 7.5\n';
const SMALL_ROWS = 'vertex\tdistance\tparent\n1\t0\t1\n2\t7.5\t1\n3\tinf\t\n';

test('convert then solve prints rows, and reports on standard error', () => {
  const folder = scratch.fresh();
  const converted = eic(folder, ['convert', folder.write('g.gr', SMALL), 'g.eicg']);
  expect(converted).toMatchObject({ status: 0, stdout: '' });
  expect(converted.stderr).toMatch(/dimacs: 3 vertices, 1 edge.*read .*build .*sort .*quantiles .*write /s);
  const solved = eic(folder, ['solve', 'g.eicg']);
  expect(solved).toMatchObject({ status: 0, stdout: SMALL_ROWS });
  expect(solved.stderr).toMatch(/first vertex, "1".*preprocess .*load .*search .*write /s);
  expect(folder.list()).toEqual(['g.eicg', 'g.gr']);
});

test('--stats has the figures, with preprocessing apart', () => {
  const folder = scratch.fresh();
  eic(folder, ['convert', folder.write('g.gr', SMALL), 'g.eicg', '--no-hierarchy']);
  const statsOf = (graph) => {
    expect(
      eic(folder, ['solve', graph, '--threads', '2', '--stats', 's.json', '--format', 'none', '--quiet']),
    ).toMatchObject({ stdout: '', stderr: '' });
    return JSON.parse(readFileSync(folder.path('s.json'), 'utf8'));
  };
  const number = expect.any(Number);
  expect(statsOf('g.eicg')).toMatchObject({
    vertices: 3,
    edges: 1,
    algorithm: 'eic',
    threads: 2,
    ms: { preprocess: 0, load: number, search: number, write: 0 },
    searches: [
      {
        source: '1',
        ms: number,
        reached: 2,
        distanceSum: 7.5,
        maxDistance: 7.5,
        nFrontier: 1,
        nSync: number,
        nTrav: 0.5,
      },
    ],
  });
  expect(statsOf('g.gr').ms.preprocess).toBeGreaterThan(0);
});

test('several sources get a column of their own', () => {
  const { stdout } = eic(scratch, ['solve', '-', '-s', 'b', '-s', 'a\\'], { input: 'a\\ b 2\n' });
  expect(stdout).toBe(
    'source\tvertex\tdistance\tparent\nb\ta\\\\\t2\tb\nb\tb\t0\tb\na\\\\\ta\\\\\t0\ta\\\\\na\\\\\tb\t2\ta\\\\\n',
  );
});

test('numbers of every length print in their shortest form', () => {
  const weights = [
    0, 9, 10, 999, 1000, 9999, 10000, 10001, 99999999, 100000000, 2147483647, 2147483648, 0.1, 1e-7, 1e21,
  ];
  const input = weights.map((weight, index) => `0 ${index + 1} ${weight}\n`).join('');
  const rows = eic(scratch, ['solve', '-'], { input }).stdout.split('\n').slice(2, -1);
  expect(rows.map((row) => row.split('\t')[1])).toEqual(weights.map(String));
});

test('a pipeline whose reader stops early ends silently', () => {
  const folder = scratch.fresh();
  const script =
    'eic generate road - --scale 17 -q | eic convert - - -q | eic solve - -q --threads 2 | head -n 1';
  expect(shell(folder, script)).toMatchObject({
    status: 0,
    stdout: 'vertex\tdistance\tparent\n',
    stderr: '',
  });
  expect(folder.list()).toEqual([]);
});

test('process substitution and the standard-output device work', () => {
  const { stdout } = shell(scratch, 'eic solve <(eic convert <(cat "$TOWN") /dev/stdout) -o >(cat) | cat');
  expect(distancesOf(stdout).get('13')).toBe(1135);
});

test('without memory mapping the graph is read into memory, and that is said', () => {
  // A smaller file is read in any case.
  eic(scratch, ['generate', 'road', 'large.eicg', '--scale', '17']);
  const args = ['solve', 'large.eicg', '-s', '9', '--limit', '30000', '--reached', '--stable-parents'];
  const result = eic(scratch, [...args, '--threads', '2', '--verify'], { env: { EIC_NATIVE: '0' } });
  expect(result.stderr).toContain('memory mapping is unavailable');
  expect(result.stdout).toBe(eic(scratch, args).stdout);
});

test.runIf(process.platform === 'linux')('the workers share one mapping of the file', async () => {
  eic(scratch, ['generate', 'road', 'mapped.eicg', '--scale', '17']);
  const solver = spawn(process.execPath, [PROGRAM, 'solve', scratch.path('mapped.eicg'), '--threads', '3']);
  // Nobody reads the rows, so back-pressure keeps the solver waiting.
  await once(solver.stdout, 'readable');
  const mappings = readFileSync(`/proc/${solver.pid}/maps`, 'utf8').match(/mapped\.eicg/g);
  solver.kill();
  expect(mappings).toHaveLength(1);
});

test('info gives sizes and statistics', () => {
  expect(JSON.parse(eic(scratch, ['info', TOWN, '--json']).stdout)).toMatchObject({
    vertices: 16,
    edges: 19,
    degrees: { isolated: 0, leaves: 4, max: 4 },
    weights: { type: 'u16', min: 0, max: 900 },
  });
  expect(eic(scratch, ['info', TOWN]).stdout).toMatch(/^edges +19$/m);
});

describe('bad input gets a short message and leaves no file', () => {
  test.each([
    ['a malformed line', '1 2 3\n2 3 4\n3\n', /g\.txt, line 3: found 1 field/],
    [
      'a malformed line in a later block',
      `${'10 20 30\r\n'.repeat(600_000)}1 2 x\r\n`,
      /line 600001: the weight "x"/,
    ],
    ['a negative weight', '1 2 3\n2 3 -1\n', /line 2: the weight "-1" is negative/],
    ['a NaN weight', '1 2 3\n1 2 NaN\n', /line 2: the weight "NaN"/],
    ['an infinite weight', '1 2 1e999\n', /line 1: the weight "1e999"/],
    ['an id out of range', 'p sp 2 1\na 1 3 5\n', /line 2: the vertex "3" .* 1 to 2/],
    ['an id of 0 where they count from 1', 'p sp 2 1\na 0 1 5\n', /line 2: the vertex "0"/],
    ['fewer arcs than declared', 'p sp 4 6\na 1 2 5\n', /6 arcs are declared.* 1/],
    ['an empty file', '', /empty/],
    ['binary data', '\x7fELF\x02\x01\x01\x00\x00\x00', /neither an \.eicg file nor a graph/],
  ])('%s', (_, text, message) => {
    const folder = scratch.fresh();
    folder.write('g.txt', text);
    for (const args of [
      ['convert', 'g.txt', 'out'],
      ['solve', 'g.txt', '-o', 'out'],
    ]) {
      const { status, stdout, stderr } = eic(folder, [...args, '--quiet']);
      expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
      expect(stderr).toMatch(message);
      expect(stderr).toMatch(/^eic: .*\n( {5}.*\n)?$/);
      expect(folder.list()).toEqual(['g.txt']);
    }
  });

  test.each([
    [['solve', 'missing.eicg'], 1, /missing\.eicg: cannot open it: no such file/],
    [['convert', TOWN, 'missing/g.eicg'], 1, /missing\/g\.eicg: cannot write it/],
    [['solve', TOWN, '-s', '17', '-o', 'out'], 2, /no vertex "17"/],
    [['solve', TOWN, '--threads', '0'], 2, /--threads/],
    [['solve', TOWN, '--algorithm', 'magic'], 2, /eic-paper/],
    [['convert', TOWN], 2, /missing required argument/],
    [['generate', 'kron', 'out', '--weights', 'heavy'], 2, /"heavy" is no kind of weights/],
    [['dissolve'], 2, /unknown command/],
  ])('%j exits with %i', (args, status, message) => {
    const folder = scratch.fresh();
    expect(eic(folder, args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(folder.list()).toEqual([]);
  });

  test.each([
    ['a flipped bit', (bytes) => bytes.fill(bytes[2000] ^ 4, 2000, 2001), /damaged: the checksum/],
    ['a cut', (bytes) => bytes.subarray(0, -1), /damaged: it has \d+ bytes/],
    ['a newer version', (bytes) => bytes.fill(9, 8, 9), /format version 9/],
  ])('an .eicg file with %s', (_, damage, message) => {
    eic(scratch, ['convert', TOWN, 'town.eicg']);
    scratch.write('town.eicg', damage(readFileSync(scratch.path('town.eicg'))));
    expect(eic(scratch, ['solve', 'town.eicg'])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
